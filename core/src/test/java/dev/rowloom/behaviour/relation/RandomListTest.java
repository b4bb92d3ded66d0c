package dev.rowloom.behaviour.relation;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.testing.RandomRelations.atLeast;
import static dev.rowloom.testing.RandomRelations.with;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.SortKey;
import dev.rowloom.projection.Fields;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.RandomRelations;
import dev.rowloom.testing.Thing;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** Random projections with lists, each compared with a model in plain Java. */
class RandomListTest {

    private static final int QUERIES = Integer.getInteger("random.queries", 120);
    private static final long SEED = Long.getLong("random.seed", 1);

    /** What is selected, and what it must read as, given the rows in scope. */
    private record Part(Selectable<?> selected, Function<List<Thing.Row>, Object> expected) {}

    private final Random random = new Random(SEED);
    private RandomRelations relations;

    @OnEveryEngine
    void readsWhatTheModelGives(Database database) {
        Thing.World world = Thing.World.create(database, random, 14);
        relations = new RandomRelations(world, random);
        for (int i = 0; i < QUERIES; i++) {
            Thing root = new Thing("thing", relations.key());
            Part projection = object(List.of(root), 2);
            RandomRelations.Filter filter = relations.filter(List.of());
            RandomRelations.Order order = relations.order();
            Select<?> query = database.db()
                    .selectFrom(root)
                    .where(filter.condition().apply(root))
                    .select(projection.selected());
            for (Function<Thing, SortKey> key : order.keys()) {
                query = query.orderBy(key.apply(root));
            }
            int limit = random.nextBoolean() ? 5 : Integer.MAX_VALUE;
            query = limit == 5 ? query.limit(limit) : query;
            List<Object> expected = world.things().stream()
                    .filter(row -> filter.passes().test(List.of(), row))
                    .sorted(order.comparator())
                    .limit(limit)
                    .map(row -> projection.expected.apply(List.of(row)))
                    .toList();
            assertThat((Object) query.executeSelectMany())
                    .as("query %d: %s", i, query.toSql())
                    .isEqualTo(expected);
        }
    }

    private Part object(List<Thing> scope, int depth) {
        Thing own = scope.get(scope.size() - 1);
        Map<String, Part> parts = new LinkedHashMap<>();
        parts.put("v", new Part(own.v, rows -> rows.get(scope.size() - 1).v()));
        if (random.nextBoolean()) {
            parts.put(
                    "id",
                    new Part(own.id.add(100), rows -> rows.get(scope.size() - 1).id() + 100));
        }
        for (int i = depth == 0 ? 0 : random.nextInt(2) + (depth == 2 ? 1 : 0); i > 0; i--) {
            parts.put("r" + i, related(scope, depth - 1));
        }
        Fields selected = fields();
        for (Map.Entry<String, Part> part : parts.entrySet()) {
            selected = selected.with(part.getKey(), part.getValue().selected);
        }
        return new Part(selected, rows -> {
            Map<String, Object> object = new LinkedHashMap<>();
            parts.forEach((name, part) -> object.put(name, part.expected.apply(rows)));
            return object;
        });
    }

    private Part related(List<Thing> scope, int depth) {
        int use = random.nextInt(10);
        RandomRelations.Made made = relations.relation(scope, use < 3);
        Many<Thing> many = made.many();
        AtomicReference<Part> element = new AtomicReference<>();
        Function<Thing, Selectable<Object>> read = thing -> {
            element.set(object(with(scope, thing), depth));
            return element.get().selected.map(value -> value);
        };
        Function<List<Thing.Row>, List<Object>> elements = rows -> made.rows().apply(rows).stream()
                .map(row -> element.get().expected.apply(with(rows, row)))
                .toList();
        return switch (use) {
            case 0 ->
                new Part(many.count(), rows -> (long) made.rows().apply(rows).size());
            case 1 ->
                new Part(
                        many.every(thing -> thing.v.ge(1)),
                        rows -> made.rows().apply(rows).stream().allMatch(row -> atLeast(row, 1)));
            case 2 ->
                new Part(
                        many.aggregate(thing -> max(thing.id)),
                        rows -> made.rows().apply(rows).stream()
                                .map(Thing.Row::id)
                                .max(Integer::compare)
                                .orElse(null));
            case 3, 4 ->
                new Part(
                        many.first(read),
                        rows -> elements.apply(rows).stream().findFirst().orElse(null));
            default -> new Part(many.list(read), elements::apply);
        };
    }
}
