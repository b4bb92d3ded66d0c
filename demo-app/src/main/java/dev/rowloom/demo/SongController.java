package dev.rowloom.demo;

import static dev.rowloom.demo.tables.Tables.TRACK;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.projection.Projection;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The README's first example. */
@RestController
class SongController {

    record AlbumInfo(String title, @Nullable String artist) {}

    record Song(int id, String name, @Nullable AlbumInfo album) {}

    static final Projection<Song> SONGS = TRACK.into(Song.class)
            .with(
                    "album",
                    TRACK.album()
                            .into(AlbumInfo.class)
                            .with("artist", TRACK.album().artist().name))
            .searchableBy("name", "album.title")
            .facetableBy("album.artist");

    private final QueryConnection db;

    SongController(QueryConnection db) {
        this.db = db;
    }

    @GetMapping("/songs")
    SearchPage<Song> songs(SearchRequest request) {
        return db.selectFrom(TRACK).select(SONGS).search(request).executePage();
    }
}
