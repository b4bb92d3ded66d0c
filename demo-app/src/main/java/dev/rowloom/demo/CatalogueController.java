package dev.rowloom.demo;

import static dev.rowloom.demo.tables.Tables.TRACK;

import dev.rowloom.QueryConnection;
import dev.rowloom.demo.StatementRecorder.Recorded;
import dev.rowloom.dynamic.Picked;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Select;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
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

    @Bean
    static Projection<Listing> listing() {
        return TRACK.into(Listing.class)
                .with("album", TRACK.album().title)
                .with("artist", TRACK.album().artist().name)
                .with("genre", TRACK.genre().name)
                .searchableBy("name", "album", "artist")
                .facetableBy("genre", "unitPrice");
    }

    private final Select<Listing> catalogue;
    private final StatementRecorder recorder;

    CatalogueController(QueryConnection db, Projection<Listing> listing, StatementRecorder recorder) {
        this.catalogue = db.selectFrom(TRACK).select(listing).named("catalogue");
        this.recorder = recorder;
    }

    @PostMapping("/catalogue/search")
    Recorded<SearchPage<Picked<Listing>>> search(SearchRequest request) {
        return recorder.record(() -> catalogue.search(request).executePickedPage());
    }

    @GetMapping("/catalogue/export")
    void export(SearchRequest request, HttpServletResponse response) throws IOException {
        try (Stream<Picked<Listing>> tracks = catalogue.search(request).executePickedStream()) {
            CsvExport.write(tracks, Listing.class, request.fields(), response);
        }
    }
}
