package dev.rowloom.demo;

import static dev.rowloom.demo.tables.Tables.TRACK;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.fragment.Fragment2;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.CursorPage;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class TrackController {

    record Named(int id, @Nullable String name) {}

    record AlbumView(int id, String title, Named artist) {}

    record TrackView(
            int id,
            String name,
            @Nullable String composer,
            BigDecimal unitPrice,
            @Nullable AlbumView album,
            @Nullable Named genre) {}

    private static final int LISTED_TRACKS = 20;

    /** As a bean, it also describes the search in OpenAPI. */
    @Bean
    static Projection<TrackView> trackView() {
        return TRACK.into(TrackView.class)
                .with(
                        "album",
                        TRACK.album()
                                .into(AlbumView.class)
                                .with("artist", TRACK.album().artist().into(Named.class)))
                .with("genre", TRACK.genre().into(Named.class));
    }

    private final QueryConnection db;
    private final Projection<TrackView> trackView;
    private final Fragment2<Expr<Integer>, Integer, Condition> lastsMinutes;

    TrackController(
            QueryConnection db,
            Projection<TrackView> trackView,
            Fragment2<Expr<Integer>, Integer, Condition> lastsMinutes) {
        this.db = db;
        this.trackView = trackView;
        this.lastsMinutes = lastsMinutes;
    }

    @GetMapping("/tracks/{id}")
    TrackView byId(@PathVariable int id) {
        return db.selectFrom(TRACK)
                .where(TRACK.id.eq(id))
                .select(trackView)
                .named("track.byId")
                .executeSelectNoneOrOne()
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no track " + id));
    }

    @RequestMapping(
            path = "/tracks/search",
            method = {RequestMethod.POST, RequestMethod.GET})
    CursorPage<Map<String, @Nullable Object>> search(SearchRequest request) {
        return db.selectFrom(TRACK).select(trackView).named("track.search").executeSearch(request);
    }

    @GetMapping("/tracks")
    List<TrackView> list(@RequestParam(required = false) @Nullable Integer minMinutes) {
        return db.selectFrom(TRACK)
                .where(lastsMinutes.apply(TRACK.milliseconds, minMinutes))
                .select(trackView)
                .orderBy("id")
                .limit(LISTED_TRACKS)
                .named("track.list")
                .executeSelectMany();
    }
}
