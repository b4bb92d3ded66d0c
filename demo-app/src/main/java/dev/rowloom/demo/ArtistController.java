package dev.rowloom.demo;

import static dev.rowloom.Dsl.row;
import static dev.rowloom.demo.tables.Tables.ARTIST;

import dev.rowloom.QueryConnection;
import dev.rowloom.demo.tables.Album;
import dev.rowloom.projection.Projection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class ArtistController {

    record TrackLine(int id, String name, int milliseconds) {}

    record AlbumTracks(int id, String title, long trackCount, List<TrackLine> tracks) {}

    record ArtistView(int id, @Nullable String name, List<AlbumTracks> albums) {}

    private static final Projection<ArtistView> ARTIST_VIEW = row(
                    ARTIST.id,
                    ARTIST.name,
                    ARTIST.albums().orderBy(album -> album.title.asc()).list(ArtistController::albumView))
            .to(ArtistView::new);

    private final QueryConnection db;

    ArtistController(QueryConnection db) {
        this.db = db;
    }

    @GetMapping("/artists/{id}")
    ArtistView byId(@PathVariable int id) {
        return db.selectFrom(ARTIST)
                .where(ARTIST.id.eq(id))
                .select(ARTIST_VIEW)
                .named("artist.byId")
                .executeSelectNoneOrOne()
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no artist " + id));
    }

    private static Projection<AlbumTracks> albumView(Album album) {
        var tracks = album.tracks().list(track -> track.into(TrackLine.class));
        return row(album.id, album.title, album.tracks().count(), tracks).to(AlbumTracks::new);
    }
}
