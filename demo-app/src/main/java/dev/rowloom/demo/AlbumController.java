package dev.rowloom.demo;

import static dev.rowloom.demo.tables.Tables.ALBUM;

import dev.rowloom.QueryConnection;
import dev.rowloom.projection.Projection;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Reads and edits an album with its tracks, by one projection. Chinook generates no keys, so a client gives those of new rows. */
@RestController
class AlbumController {

    record Credit(int id, @Nullable String name) {}

    record Recording(
            int id,
            @NotBlank @Size(max = 200) String name,
            @Positive int milliseconds,
            @NotNull @Digits(integer = 4, fraction = 2) BigDecimal unitPrice,
            @Nullable Credit genre) {}

    record Edition(
            int id,
            @NotBlank @Size(max = 200) String title,
            @NotNull Credit artist,
            List<@Valid Recording> tracks) {}

    private static final Projection<Edition> EDITION = ALBUM.into(Edition.class)
            .with("artist", ALBUM.artist().into(Credit.class))
            .with(
                    "tracks",
                    ALBUM.tracks()
                            .list(track -> track.into(Recording.class)
                                    .with("genre", track.genre().into(Credit.class))));

    private final QueryConnection db;

    AlbumController(QueryConnection db) {
        this.db = db;
    }

    @GetMapping("/albums/{id}")
    Edition byId(@PathVariable int id) {
        return db.selectFrom(ALBUM)
                .where(ALBUM.id.eq(id))
                .select(EDITION)
                .named("album.byId")
                .executeSelectOne();
    }

    @PutMapping("/albums/{id}")
    Edition put(@PathVariable int id, @RequestBody Edition album) {
        return db.saveInto(ALBUM, EDITION).set(ALBUM.id, id).named("album.put").executeSave(album);
    }

    @PatchMapping(
            path = "/albums/{id}",
            consumes = {"application/merge-patch+json", "application/json"})
    Edition patch(@PathVariable int id, InputStream body) throws IOException {
        return db.saveInto(ALBUM, EDITION.writable("title", "artist", "tracks"))
                .where(ALBUM.id.eq(id))
                .named("album.patch")
                .executePatch(body);
    }

    @ExceptionHandler(EmptyResultDataAccessException.class)
    ProblemDetail notFound() {
        return ProblemDetail.forStatusAndDetail(HttpStatus.NOT_FOUND, "There is no such album.");
    }

    @ExceptionHandler(DataIntegrityViolationException.class)
    ProblemDetail conflict() {
        return ProblemDetail.forStatusAndDetail(
                HttpStatus.CONFLICT, "A track has the id of another album's, or an artist or a genre does not exist.");
    }
}
