package dev.rowloom.behaviour.resource;

import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.dialect.Dialect.H2;
import static dev.rowloom.dialect.Dialect.SQLITE;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.testing.Payer.PAYER;
import static dev.rowloom.testing.Payer.payers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.resource.Linkage;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Payer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A client reaches no row by a similar name, and loses no link by sending back what it read. */
class ResourceSafetyTest {
    private static final Variable<String, TextExpr> VIEWER = variable("viewer", STRING.optional());

    private static List<String> seen(Resources resources, @Nullable String viewer) {
        return resources.bind(VIEWER, viewer).query("payers", ResourceRequest.NONE).data().stream()
                .map(object -> object.id().id())
                .toList();
    }

    private static Resources scoped(QueryConnection db, Function<Payer, Condition> scope) {
        return Resources.of(
                db,
                List.of(Resource.of("payers", PAYER)
                        .attribute("card", payer -> payer.card, WRITABLE)
                        .scope(scope)));
    }

    @OnEveryEngine
    void aScopeComparesATextVariableExactly(Database database) {
        String text = switch (database.dialect()) {
            case H2 -> "varchar_ignorecase(20)";
            case SQLITE -> "text collate nocase";
            default -> "varchar(20)";
        };
        database.table(
                "payer",
                "id integer primary key, name " + text + ", card varchar(20), salary integer, boss_id integer",
                "1, 'ann', '', 0, null",
                "2, 'jose', '', 0, 1");
        TextExpr viewer = VIEWER.value();
        Payer other = PAYER.as("other");
        List<Function<Payer, Condition>> scopes = List.of(
                payer -> payer.name.eq(viewer),
                payer -> viewer.is(payer.name),
                payer -> payer.name.ne(viewer).negate(),
                payer -> payer.boss().staff().some(member -> member.name.eq(viewer)),
                payer -> payer.boss()
                        .staff()
                        .where(member -> member.name.eq(viewer))
                        .exists(),
                payer -> payer.id.eq(2).and(viewer.in(List.of("jose", "root"))),
                payer -> viewer.in(
                        subSelectFrom(other).where(other.id.eq(payer.id)).select(other.name)));
        for (Function<Payer, Condition> scope : scopes) {
            Resources resources = scoped(database.db(), scope);
            assertThat(seen(resources, "jose")).containsExactly("2");
            for (String stranger : Arrays.asList("JOS\u00c9", "Jose", "jose ", null)) {
                assertThat(seen(resources, stranger))
                        .as("%s by scope %d", stranger, scopes.indexOf(scope))
                        .isEmpty();
            }
        }
        Resources stranger = scoped(database.db(), scopes.get(0)).bind(VIEWER, "JOSE");
        assertThatThrownBy(() -> stranger.update(
                        "payers", "2", ResourceInput.empty().attribute("card", "x"), ResourceRequest.NONE))
                .isInstanceOf(ResourceException.class);
        assertThat(seen(scoped(database.db(), payer -> payer.name.eqInsensitive(viewer)), "JOSE"))
                .containsExactly("2");
    }

    private static List<ResourceId> ids(IntStream numbers) {
        return numbers.mapToObj(id -> new ResourceId("payers", String.valueOf(id)))
                .toList();
    }

    @OnEveryEngine
    void onePageOfARelationshipIsNotTakenForTheWhole(Database database) {
        QueryConnection db = payers(database);
        database.execute(IntStream.rangeClosed(4, 27)
                .mapToObj(id -> "(" + id + ", 'n', '', 0, " + (id == 27 ? "null" : "1") + ")")
                .collect(Collectors.joining(", ", "insert into payer values ", "")));
        Resources resources = Resources.of(
                db,
                List.of(Resource.of("payers", PAYER)
                        .attribute("name", payer -> payer.name, WRITABLE)
                        .toMany("staff", "payers", Payer::staff, WRITABLE)));
        Function<List<ResourceId>, Integer> leftBy = staff -> {
            resources.update(
                    "payers",
                    "1",
                    ResourceInput.empty().attribute("name", "Anne").toMany("staff", staff),
                    ResourceRequest.NONE);
            return database.rows("select id from payer where boss_id = 1").size();
        };
        Linkage read = resources
                .get("payers", "1", ResourceRequest.NONE.with("include", "staff"))
                .data()
                .get(0)
                .relationships()
                .get("staff");
        assertThat(read.targets()).isEqualTo(ids(IntStream.rangeClosed(2, 21)));

        assertThat(leftBy.apply(read.targets())).isEqualTo(25);
        assertThat(database.rows("select name from payer where id = 1")).containsExactly("Anne");
        for (List<ResourceId> edited : List.of(
                List.copyOf(read.targets()),
                ids(IntStream.rangeClosed(5, 21)),
                ids(IntStream.concat(IntStream.rangeClosed(2, 21), IntStream.of(27))))) {
            assertThatThrownBy(() -> leftBy.apply(edited))
                    .isInstanceOf(ResourceException.class)
                    .hasMessageContaining("one page of the 25");
        }
        assertThat(leftBy.apply(ids(IntStream.rangeClosed(2, 25)))).isEqualTo(24);
        assertThat(leftBy.apply(ids(IntStream.of(2, 3)))).isEqualTo(2);
    }
}
