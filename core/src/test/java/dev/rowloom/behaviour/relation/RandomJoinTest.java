package dev.rowloom.behaviour.relation;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.testing.RandomRelations.with;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.projection.Fields;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Join;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.RandomRelations;
import dev.rowloom.testing.Thing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** Random sequences of joins of every kind, each compared with a model in plain Java. */
class RandomJoinTest {

    private static final int QUERIES = Integer.getInteger("random.queries", 120);
    private static final long SEED = Long.getLong("random.seed", 1);

    private final Random random = new Random(SEED);
    private Thing.World world;
    private RandomRelations relations;

    private From from;
    private List<Thing> scope;
    private List<NumberExpr<Integer>> ids;
    /** For each row so far, the row of each table in scope, and then the id that each join gives. */
    private List<Joined> rows;

    private record Joined(List<Thing.Row> scope, List<Integer> ids) {
        Joined plus(Thing.Row row, boolean inScope) {
            return new Joined(inScope ? with(scope, row) : scope, with(ids, row == null ? null : row.id()));
        }
    }

    @OnEveryEngine
    void givesTheRowsOfTheModel(Database database) {
        world = Thing.World.create(database, random, 10);
        relations = new RandomRelations(world, random);
        for (int i = 0; i < QUERIES; i++) {
            Thing root = new Thing("thing", relations.key()).as("t0");
            from = database.db().selectFrom(root);
            scope = List.of(root);
            ids = List.of(root.id);
            rows = world.things().stream()
                    .map(row -> new Joined(List.of(row), List.of(row.id())))
                    .toList();
            for (int joins = 1 + random.nextInt(3); joins > 0; joins--) {
                switch (random.nextInt(3)) {
                    case 0 -> joinTable();
                    case 1 -> joinRelation();
                    default -> joinLateral();
                }
            }
            if (random.nextBoolean()) {
                from = from.where(root.id.isNull().or(root.id.lt(5)));
                rows = rows.stream()
                        .filter(row -> row.ids.get(0) == null || row.ids.get(0) < 5)
                        .toList();
            }
            Fields selected = fields();
            for (int column = 0; column < ids.size(); column++) {
                selected = selected.with("c" + column, ids.get(column));
            }
            var query = from.select(selected.map(row -> row.values().toString()));
            assertThat(query.executeSelectMany().stream().sorted().toList())
                    .as("query %d: %s", i, query.toSql())
                    .isEqualTo(rows.stream()
                            .map(row -> row.ids.toString())
                            .sorted()
                            .toList());
        }
    }

    private void joinTable() {
        Thing table = new Thing("thing", relations.key()).as("t" + ids.size());
        int index = random.nextInt(scope.size());
        boolean equality = random.nextBoolean();
        Condition on =
                equality ? table.owner.eq(scope.get(index).id) : table.id.add(6).lt(scope.get(index).id);
        join(
                table,
                on,
                row -> {
                    Thing.Row other = row.get(index);
                    return equality
                            ? world.ownedBy(other)
                            : world.things().stream()
                                    .filter(thing -> other != null && thing.id() + 6 < other.id())
                                    .toList();
                },
                true);
    }

    private void joinRelation() {
        RandomRelations.Made made = relations.relation(scope, false);
        Thing table = made.many().as("t" + ids.size());
        boolean narrowed = random.nextInt(3) == 0;
        join(
                table,
                table.v.ge(1).onlyWhen(narrowed),
                row -> made.rows().apply(row).stream()
                        .filter(thing -> !narrowed || RandomRelations.atLeast(thing, 1))
                        .toList(),
                made.keyed() || !made.paged());
    }

    private void join(Thing table, Condition on, Function<List<Thing.Row>, List<Thing.Row>> matches, boolean anyKind) {
        int kind = random.nextInt(anyKind ? 5 : 2);
        Join join = switch (kind) {
            case 0 -> from.innerJoin(table);
            case 3 -> from.rightJoin(table);
            case 4 -> from.fullJoin(table);
            default -> from.leftJoin(table);
        };
        from = join.on(on);
        List<Joined> next = joined(matches, kind != 0 && kind != 3, true);
        if (kind >= 3) {
            Joined nothing = new Joined(Collections.nCopies(scope.size(), null), Collections.nCopies(ids.size(), null));
            world.things().stream()
                    .filter(thing -> rows.stream()
                            .noneMatch(row -> matches.apply(row.scope).contains(thing)))
                    .forEach(thing -> next.add(nothing.plus(thing, true)));
        }
        rows = next;
        scope = with(scope, table);
        ids = with(ids, table.id);
    }

    private void joinLateral() {
        RandomRelations.Made made = relations.relation(scope, true);
        Thing table = made.many().table();
        boolean needsOwner = random.nextInt(3) == 0;
        From body = needsOwner
                ? subSelectFrom(table).innerJoin(table.up()).on(table.up().v.ge(1))
                : subSelectFrom(table);
        NumberExpr<Integer> id = random.nextBoolean() ? table.id : table.id.add(0);
        int limit = random.nextBoolean() ? random.nextInt(3) : Integer.MAX_VALUE;
        Select<Integer> query = body.select(id).orderBy(table.id.desc());
        Derived<Integer> lateral = (limit == Integer.MAX_VALUE ? query : query.limit(limit)).asTable("t" + ids.size());
        boolean left = random.nextBoolean();
        boolean narrowed = random.nextInt(3) == 0;
        from = (left ? from.leftJoinLateral(lateral) : from.joinLateral(lateral))
                .on(lateral.get(id).gt(3).onlyWhen(narrowed));
        rows = joined(
                row -> made.rows().apply(row).stream()
                        .filter(thing -> !needsOwner || RandomRelations.atLeast(world.byId(thing.owner()), 1))
                        .sorted(Comparator.comparing(Thing.Row::id).reversed())
                        .limit(limit)
                        .filter(thing -> !narrowed || thing.id() > 3)
                        .toList(),
                left,
                false);
        ids = with(ids, lateral.get(id));
    }

    private List<Joined> joined(
            Function<List<Thing.Row>, List<Thing.Row>> matches, boolean keepsUnmatched, boolean inScope) {
        List<Joined> next = new ArrayList<>();
        for (Joined row : rows) {
            List<Thing.Row> found = matches.apply(row.scope);
            found.forEach(thing -> next.add(row.plus(thing, inScope)));
            if (found.isEmpty() && keepsUnmatched) {
                next.add(row.plus(null, inScope));
            }
        }
        return next;
    }
}
