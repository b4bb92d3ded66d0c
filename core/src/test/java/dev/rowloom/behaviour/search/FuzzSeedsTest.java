package dev.rowloom.behaviour.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.fuzz.GridTargets;
import dev.rowloom.fuzz.RequestTargets;
import dev.rowloom.fuzz.Seed;
import dev.rowloom.fuzz.TemplateTarget;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Runs the fuzz targets on their seeds and findings, and on a little noise, without Jazzer. */
class FuzzSeedsTest {

    private static final int DRAWS = Integer.getInteger("fuzz.draws", 60);

    private static void replay(String name, Predicate<byte[]> target) {
        assertThat(Seed.of(name))
                .isNotEmpty()
                .allSatisfy(seed -> assertThat(target.test(seed.bytes())).isEqualTo(seed.accepted()));
    }

    private static long acceptedOfNoise(Predicate<byte[]> target) {
        Random random = new Random(1);
        return Stream.generate(() -> new byte[80])
                .limit(DRAWS)
                .filter(bytes -> {
                    random.nextBytes(bytes);
                    return target.test(bytes);
                })
                .count();
    }

    @OnEveryEngine
    void eachSeedIsAnsweredOrRefused(Database database) {
        RequestTargets targets = new RequestTargets(database);
        replay("body", targets::body);
        replay("filter", targets::filter);
        replay("sort", targets::sort);
        replay("fields", targets::fields);
        replay("cursor", targets::cursor);
        replay("resourceQuery", targets::resourceQuery);
        replay("searchQuery", new GridTargets(database)::searchQuery);
    }

    @OnEveryEngine
    void whatIsDrawnIsAnsweredOrRefused(Database database) {
        RequestTargets targets = new RequestTargets(database);
        assertThat(acceptedOfNoise(targets::drawnSearch)).isBetween(DRAWS / 5L, DRAWS - 1L);
        assertThat(acceptedOfNoise(new GridTargets(database)::drawnGrid)).isBetween(DRAWS / 5L, DRAWS - 1L);
        assertThat(acceptedOfNoise(targets::forgedCursor)).isBetween(DRAWS / 5L, DRAWS - 1L);
        assertThat(acceptedOfNoise(targets::encryptedCursor)).isZero();
        assertThat(targets.encryptedCursor(new byte[0])).isTrue();
    }

    @OnEveryEngine
    void noValueInACursorMakesTheDatabaseFail(Database database) {
        assertThat(new RequestTargets(database).everyEdgeCursor()).isGreaterThan(50);
    }

    @OnEveryEngine(Dialect.H2)
    void eachTemplateIsRenderedOrRefused(Database database) {
        replay("template", new TemplateTarget(database)::template);
    }
}
