package dev.rowloom.codegen;

import static dev.rowloom.Dsl.row;
import static dev.rowloom.codegen.shop.Tables.ARTIST;
import static dev.rowloom.codegen.shop.Tables.DISCOGRAPHY;
import static dev.rowloom.codegen.shop.Tables.EMPLOYEE;
import static dev.rowloom.codegen.shop.Tables.HANDOVER;
import static dev.rowloom.codegen.shop.Tables.SHELF;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.codegen.shop.Tables;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Users keep generated classes, so those in {@code src/test/generated} must go on compiling and answering. */
class KeptOutputTest {

    record Disc(String title, List<String> tracks) {}

    record Act(String name, @Nullable LocalDate born, List<Disc> discs) {}

    record Passing(
            String giver, @Nullable String taker, @Nullable String shelf) {}

    @TempDir
    Path root;

    @OnEveryEngine
    void everyEngineGivesTheSameClasses(Database database) throws IOException {
        Shop.on(database);
        CodegenResult result = Codegen.of(Shop.PACKAGE, root)
                .url(database.url())
                .includes(Shop.TABLES)
                .generate();
        assertThat(result.warnings()).isEmpty();
        assertThat(Shop.sourcesIn(root)).containsExactlyEntriesOf(Shop.sourcesIn(Shop.KEPT));
    }

    @Test
    void migrationsOnSqliteGiveThemToo() throws IOException {
        Codegen.of(Shop.PACKAGE, root)
                .url("jdbc:sqlite::memory:")
                .migrations(List.of(Shop.MIGRATIONS))
                .placeholders(List.of("serial=integer"))
                .generate();
        assertThat(Shop.sourcesIn(root)).containsExactlyEntriesOf(Shop.sourcesIn(Shop.KEPT));
    }

    @OnEveryEngine
    void theyPassTheVerifier(Database database) throws Exception {
        Shop.on(database);
        assertThat(Output.differences(database, Tables.class)).isEmpty();
    }

    @Test
    void theyUseNothingInternal() throws IOException {
        assertThat(Shop.sourcesIn(Shop.KEPT).values()).hasSize(11).noneMatch(source -> source.contains("internal"));
    }

    @OnEveryEngine
    void theyAnswerANestedQuery(Database database) throws IOException {
        var discs = ARTIST.albums()
                .list(album -> row(album.title, album.tracks().list(track -> track.name))
                        .to(Disc::new));
        assertThat(Shop.on(database)
                        .selectFrom(ARTIST)
                        .select(row(ARTIST.name, ARTIST.biography().born, discs).to(Act::new))
                        .orderBy(ARTIST.artistId.asc())
                        .executeSelectMany())
                .containsExactly(
                        new Act(
                                "Warp and Weft",
                                LocalDate.of(1990, 5, 6),
                                List.of(new Disc("Loose Threads", List.of("Shuttle Song", "Selvedge")))),
                        new Act("Silent", null, List.of()));
    }

    @OnEveryEngine
    void twoKeysToOneTableAndACompositeKeyEachFindTheirOwnRow(Database database) throws IOException {
        QueryConnection db = Shop.on(database);
        assertThat(db.selectFrom(HANDOVER)
                        .select(row(HANDOVER.giver().name, HANDOVER.taker().name, HANDOVER.shelf().tag)
                                .to(Passing::new))
                        .executeSelectMany())
                .containsExactly(new Passing("Olive", "Max", "right"));
        assertThat(db.selectFrom(SHELF)
                        .where(SHELF.handovers().exists())
                        .select(SHELF.tag)
                        .executeSelectMany())
                .containsExactly("right");
        assertThat(db.selectFrom(EMPLOYEE)
                        .where(EMPLOYEE.handoversByTakerId().exists())
                        .select(EMPLOYEE.name)
                        .executeSelectMany())
                .containsExactly("Max");
    }

    @OnEveryEngine
    void aSelfReferenceGoesBothWays(Database database) throws IOException {
        assertThat(Shop.on(database)
                        .selectFrom(EMPLOYEE)
                        .where(EMPLOYEE.employeesByReportsTo()
                                .some(junior -> junior.reportsTo().name.eq("Olive")))
                        .select(EMPLOYEE.name)
                        .executeSelectMany())
                .containsExactly("Olive");
    }

    @OnEveryEngine
    void aViewGivesTheNullsOfItsOuterJoin(Database database) throws IOException {
        assertThat(Shop.on(database)
                        .selectFrom(DISCOGRAPHY)
                        .select(DISCOGRAPHY.title)
                        .executeSelectMany())
                .containsExactlyInAnyOrder("Loose Threads", null);
    }
}
