package dev.rowloom.demo;

import static dev.rowloom.demo.tables.Tables.TRACK;

import dev.rowloom.QueryConnection;
import dev.rowloom.demo.StatementRecorder.Recorded;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.CursorPage;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The search behind the demo page. The page quotes this code, and a test keeps the two the same. */
@RestController
class CatalogueController {

    record Listing(
            int id,
            String name,
            @Nullable String album,
            @Nullable String artist,
            @Nullable String genre,
            @Nullable String composer,
            int milliseconds,
            BigDecimal unitPrice) {}

    static final Projection<Listing> LISTING = TRACK.into(Listing.class)
            .with("album", TRACK.album().title)
            .with("artist", TRACK.album().artist().name)
            .with("genre", TRACK.genre().name);

    private final QueryConnection db;
    private final StatementRecorder recorder;

    CatalogueController(QueryConnection db, StatementRecorder recorder) {
        this.db = db;
        this.recorder = recorder;
    }

    @PostMapping("/catalogue/search")
    Recorded<CursorPage<Map<String, @Nullable Object>>> search(SearchRequest request) {
        return recorder.record(() -> db.selectFrom(TRACK).select(LISTING).executeSearch(request));
    }
}
