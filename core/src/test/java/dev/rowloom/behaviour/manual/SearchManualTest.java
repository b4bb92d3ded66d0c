package dev.rowloom.behaviour.manual;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.behaviour.manual.ManualTest.ALBUM;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.testing.Payer.PAYER;
import static dev.rowloom.testing.Payer.payers;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.behaviour.manual.ManualTest.GetMapping;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.Facet;
import dev.rowloom.dynamic.Picked;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Requests;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs the examples of the manual's page on searches. */
class SearchManualTest {

    private QueryConnection db;

    record Label(int id, String name) {}

    record AlbumRow(int id, String title, @Nullable Integer released, Label artist, List<String> tracks) {}

    static final Projection<AlbumRow> ALBUMS = ALBUM.into(AlbumRow.class)
            .with("artist", ALBUM.artist().into(Label.class))
            .with("tracks", ALBUM.tracks().list(track -> track.name))
            .searchableBy("title", "artist.name", "tracks")
            .facetableBy("released", "artist.name");

    @GetMapping("/albums")
    SearchPage<AlbumRow> grid(SearchRequest request) {
        return db.selectFrom(ALBUM)
                .select(ALBUMS)
                .orderBy("title")
                .search(request)
                .executePage();
    }

    @GetMapping("/albums/columns")
    SearchPage<Picked<AlbumRow>> columns(SearchRequest request) {
        return db.selectFrom(ALBUM).select(ALBUMS).search(request).executePickedPage();
    }

    @OnEveryEngine
    void aGrid(Database database) throws IOException {
        db = ManualTest.catalogue(database);
        String query = Files.readAllLines(Path.of("../docs/search.md")).stream()
                .filter(line -> line.startsWith("GET /albums?"))
                .findFirst()
                .orElseThrow();
        SearchPage<AlbumRow> page = grid(Requests.parameters(query.substring(query.indexOf('?') + 1)));

        assertThat(page.items())
                .containsExactly(new AlbumRow(
                        1, "Loose Threads", 2021, new Label(1, "Warp and Weft"), List.of("Shuttle", "selvedge")));
        assertThat(page.total()).hasValue(2);
        assertThat(page.facets())
                .containsExactly(Map.entry("released", List.of(new Facet(1998, 1), new Facet(2021, 1))));
        assertThat(columns(Requests.parameters("q=warp loose&fields=title,artist.name"))
                        .items())
                .hasToString("[{title=Loose Threads, artist={name=Warp and Weft}}]");

        StringWriter file = new StringWriter();
        PrintWriter out = new PrintWriter(file);
        SearchRequest request = Requests.parameters("sort=title&size=1");
        db.selectFrom(ALBUM).select(ALBUMS).search(request).executeEach(album -> out.println(album.title()));

        assertThat(file.toString().lines()).containsExactly("Bobbins", "Loose Threads", "Tapes");
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void fullText(Database database) {
        Projection<AlbumRow> ranked = ALBUMS.withTextSearch(
                text -> fragmentWithType(BOOLEAN)
                        .sql(
                                "to_tsvector('english', {0}) @@ websearch_to_tsquery('english', {1})",
                                ALBUM.title, param(text)),
                text -> fragmentWithType(DOUBLE)
                        .sql(
                                "ts_rank(to_tsvector('english', {0}), websearch_to_tsquery('english', {1}))",
                                ALBUM.title, param(text)));

        assertThat(ManualTest.catalogue(database)
                        .selectFrom(ALBUM)
                        .select(ranked)
                        .search(request("{'q': 'tape or loose or thread'}"))
                        .executePage()
                        .items())
                .map(AlbumRow::title)
                .containsExactly("Loose Threads", "Tapes");
    }

    record Billing(int id, String name, String card) {
        Billing {
            card = "****" + card.substring(card.length() - 4);
        }
    }

    @OnEveryEngine
    void masks(Database database) {
        db = payers(database);
        Select<Billing> billing = db.selectFrom(PAYER).select(PAYER.into(Billing.class));
        Select<Billing> byCard =
                db.selectFrom(PAYER).select(PAYER.into(Billing.class).revealing("card"));
        SearchRequest visa = request("{'filter': {'card': {'startsWith': '4'}}}");

        assertInvalid(() -> billing.executeSearch(visa), "filter.card", "no filterable field");
        assertThat(byCard.executeSearch(visa).items()).hasToString("[{id=1, name=Ann, card=****1111}]");
    }

    @OnEveryEngine
    void cursors(Database database) {
        db = payers(database);
        String cursor = null;
        CursorPage<String> page = db.selectFrom(PAYER)
                .select(PAYER.name)
                .orderBy(PAYER.salary.desc())
                .allowingInCursor(PAYER.salary)
                .executeSelectAfter(cursor, 20);
        assertThat(page.items()).containsExactly("Ann", "Bob", "Cy");
    }
}
