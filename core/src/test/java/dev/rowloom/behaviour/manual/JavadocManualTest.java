package dev.rowloom.behaviour.manual;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.behaviour.manual.ManualTest.ALBUM;
import static dev.rowloom.behaviour.manual.ManualTest.TRACK;
import static dev.rowloom.expr.SqlTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.behaviour.manual.ManualTest.Album;
import dev.rowloom.behaviour.manual.ManualTest.Named;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Projection;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.OffsetPage;
import dev.rowloom.statement.Select;
import dev.rowloom.table.RowFilter;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** Runs the examples in the Javadoc of the main types, and checks that it shows this very code. */
class JavadocManualTest {
    private static final List<String> TYPES = List.of(
            "QueryConnection",
            "Dsl",
            "expr/Condition",
            "projection/Projection",
            "resource/Resource",
            "resource/Resources",
            "statement/Delete",
            "statement/Insert",
            "statement/Select",
            "statement/Update",
            "table/Many",
            "table/RowFilter");

    @OnEveryEngine
    void reads(Database database) {
        QueryConnection db = ManualTest.catalogue(database);
        DataSource dataSource = database.pool();
        String text = "THREAD";
        List<String> titles = db.selectFrom(ALBUM)
                .where(ALBUM.artist().name.eq("Warp and Weft"))
                .select(ALBUM.title)
                .orderBy(ALBUM.title.asc())
                .executeSelectMany();
        Select<String> byYear = db.selectFrom(ALBUM)
                .select(ALBUM.title)
                .orderBy(ALBUM.released.desc().nullsLast());
        String latest = byYear.limit(1).executeSelectOne();
        OffsetPage<String> second = byYear.limit(2).offset(2).executeSelectPage();
        Condition wanted = ALBUM.title.containsInsensitiveIfValue(text).and(ALBUM.released.ge(2000));
        record Sleeve(String title, Named artist, List<String> tracks) {}
        Projection<Sleeve> sleeves = ALBUM.into(Sleeve.class)
                .with("artist", ALBUM.artist().into(Named.class))
                .with("tracks", ALBUM.tracks().list(track -> track.name));
        Selectable<List<String>> firstThree = ALBUM.tracks().limit(3).list(track -> track.name);
        Condition hasShuttle = ALBUM.tracks().some(track -> track.name.eq("Shuttle"));
        RowFilter onlyReleased = RowFilter.where(ALBUM, album -> album.released.isNotNull());
        QueryConnection shop =
                QueryConnection.builder(dataSource).rowFilter(onlyReleased).build();
        NumberExpr<Long> albums = countAll();
        TextExpr shouted = fragmentWithType(STRING).sql("upper({0})", ALBUM.title);
        Resource<Album> resource = Resource.of("albums", ALBUM).attribute("title", album -> album.title);
        Resources api = Resources.of(db, List.of(resource));
        ResourceDocument page = api.query("albums", ResourceRequest.NONE.with("sort", "-title"));

        assertThat(titles).containsExactly("Bobbins", "Loose Threads", "Tapes");
        assertThat(latest).isEqualTo("Loose Threads");
        assertThat(second).isEqualTo(new OffsetPage<>(List.of("Tapes"), 3));
        assertThat(db.selectFrom(ALBUM).where(wanted).select(sleeves).executeSelectOne())
                .isEqualTo(new Sleeve("Loose Threads", new Named(1, "Warp and Weft"), List.of("Shuttle", "selvedge")));
        assertThat(db.selectFrom(ALBUM).where(hasShuttle).select(firstThree).executeSelectOne())
                .containsExactly("Shuttle", "selvedge");
        assertThat(shop.selectFrom(ALBUM).select(albums).executeSelectOne()).isEqualTo(2);
        assertThat(db.selectFrom(ALBUM).select(shouted).executeSelectMany()).contains("TAPES");
        assertThat(page.data().get(0).attributes()).containsEntry("title", "Tapes");
    }

    @OnEveryEngine
    void writes(Database database) {
        QueryConnection db = ManualTest.catalogue(database);
        int id = db.insertInto(ALBUM)
                .set(ALBUM.title, "Offcuts")
                .set(ALBUM.artistId, 1)
                .executeInsertReturningKey(ALBUM.id);
        long changed = db.update(ALBUM)
                .set(ALBUM.released, 2024)
                .where(ALBUM.id.eq(id))
                .executeUpdate();
        long deleted = db.deleteFrom(TRACK)
                .where(TRACK.album().title.eq("Loose Threads"))
                .executeDelete();

        assertThat(id).isEqualTo(4);
        assertThat(List.of(changed, deleted)).containsExactly(1L, 2L);
    }

    @Test
    void eachTypeShowsAnExampleThatRunsHere() throws IOException {
        String source = Files.readString(Path.of("src/test/java/dev/rowloom/behaviour/manual/JavadocManualTest.java"))
                .replaceAll("\\s", "");
        for (String type : TYPES) {
            String javadoc = Files.readString(Path.of("src/main/java/dev/rowloom/" + type + ".java"));
            Matcher example = Pattern.compile("(?s)<pre>\\{@code(.*?)}</pre>").matcher(javadoc);

            assertThat(example.find()).as(type).isTrue();
            assertThat(source).as(type).contains(example.group(1).replaceAll("\\n \\*|\\s", ""));
        }
    }
}
