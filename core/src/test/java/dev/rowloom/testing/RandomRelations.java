package dev.rowloom.testing;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.SortKey;
import dev.rowloom.table.Many;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** Makes up relations, each with a model in plain Java of the rows that it must give. */
public final class RandomRelations {

    /** A relation of the last table of a scope, and its rows given the rows of that scope. */
    public record Made(
            Many<Thing> many, Function<List<Thing.Row>, List<Thing.Row>> rows, boolean keyed, boolean paged) {}

    /** A condition on a table, and whether a row passes it given the rows of the scope. */
    public record Filter(Function<Thing, Condition> condition, BiPredicate<List<Thing.Row>, Thing.Row> passes) {}

    /** An order without ties. */
    public record Order(List<Function<Thing, SortKey>> keys, Comparator<Thing.Row> comparator) {}

    private final Thing.World world;
    private final Random random;

    public RandomRelations(Thing.World world, Random random) {
        this.world = world;
        this.random = random;
    }

    public Thing.Key key() {
        return List.of(Thing.Key.values()).get(random.nextInt(3));
    }

    /** Makes a relation. If {@code keyed} is set, it is limited only if its target declares a key. */
    public Made relation(List<Thing> scope, boolean keyed) {
        int owner = random.nextInt(5) == 0 ? random.nextInt(scope.size()) : scope.size() - 1;
        Made base = declared(scope.get(owner), owner);
        Filter filter = filter(scope);
        Order order = order();
        Many<Thing> many = base.many.where(filter.condition);
        for (Function<Thing, SortKey> key : order.keys) {
            many = many.orderBy(key);
        }
        boolean pages = base.keyed || !keyed;
        int limit = pages && random.nextInt(3) == 0 ? random.nextInt(4) : Integer.MAX_VALUE;
        int offset = pages && random.nextInt(6) == 0 ? random.nextInt(3) : -1;
        many = limit == Integer.MAX_VALUE ? many : many.limit(limit);
        return new Made(
                offset < 0 ? many : many.offset(offset),
                rows -> base.rows.apply(rows).stream()
                        .filter(row -> filter.passes.test(rows, row))
                        .sorted(order.comparator)
                        .skip(Math.max(0, offset))
                        .limit(limit)
                        .toList(),
                base.keyed,
                offset >= 0 || limit < Integer.MAX_VALUE);
    }

    private Made declared(Thing owner, int index) {
        Thing.Key key = key();
        Function<List<Thing.Row>, List<Thing.Row>> owned = rows -> world.ownedBy(rows.get(index));
        Function<List<Thing.Row>, List<Thing.Row>> linked = rows -> world.linkedFrom(rows.get(index));
        return switch (random.nextInt(9)) {
            case 0 -> new Made(owner.paired(), linked, true, false);
            case 1 -> new Made(owner.linked(key), linked, true, false);
            case 2 ->
                new Made(
                        owner.owned(key).chain(thing -> thing.owned(Thing.Key.SINGLE)),
                        rows -> owned.apply(rows).stream()
                                .flatMap(row -> world.ownedBy(row).stream())
                                .toList(),
                        true,
                        false);
            case 3 ->
                new Made(
                        owner.paired().chain(Thing::paired),
                        rows -> linked.apply(rows).stream()
                                .flatMap(row -> world.linkedFrom(row).stream())
                                .distinct()
                                .toList(),
                        true,
                        false);
            default -> new Made(owner.owned(key), owned, key != Thing.Key.NONE, false);
        };
    }

    public Filter filter(List<Thing> scope) {
        int least = random.nextInt(3);
        int outer = scope.isEmpty() ? -1 : random.nextInt(scope.size());
        return switch (random.nextInt(outer < 0 ? 7 : 8)) {
            case 0 -> new Filter(thing -> thing.v.ge(least), (rows, row) -> atLeast(row, least));
            case 1 ->
                new Filter(thing -> thing.v.isNull().or(thing.v.ge(2)), (rows, row) -> row.v() == null || row.v() >= 2);
            case 2 ->
                new Filter(thing -> thing.up().v.ge(least), (rows, row) -> atLeast(world.byId(row.owner()), least));
            case 3 ->
                new Filter(
                        thing -> thing.paired().none(other -> other.v.ge(least + 1)),
                        (rows, row) -> world.linkedFrom(row).stream().noneMatch(other -> atLeast(other, least + 1)));
            case 7 ->
                new Filter(
                        thing -> thing.v.ge(scope.get(outer).v),
                        (rows, row) -> rows.get(outer) != null
                                && rows.get(outer).v() != null
                                && atLeast(row, rows.get(outer).v()));
            default -> new Filter(thing -> thing.v.eqIfValue(null), (rows, row) -> true);
        };
    }

    public Order order() {
        Comparator<Thing.Row> byId = Comparator.comparing(Thing.Row::id);
        Comparator<Integer> up = Comparator.naturalOrder();
        return switch (random.nextInt(5)) {
            case 0 -> new Order(List.of(thing -> thing.id.desc()), byId.reversed());
            case 1 ->
                new Order(
                        List.of(thing -> thing.v.asc().nullsLast(), thing -> thing.id.asc()),
                        Comparator.comparing(Thing.Row::v, Comparator.nullsLast(up))
                                .thenComparing(byId));
            case 2 ->
                new Order(
                        List.of(thing -> thing.v.add(1).desc().nullsLast(), thing -> thing.id.desc()),
                        Comparator.comparing(Thing.Row::v, Comparator.nullsFirst(up))
                                .thenComparing(byId)
                                .reversed());
            case 3 ->
                new Order(
                        List.of(thing -> thing.paired().count().desc(), thing -> thing.id.asc()),
                        Comparator.<Thing.Row, Integer>comparing(
                                        row -> -world.linkedFrom(row).size())
                                .thenComparing(byId));
            default -> new Order(List.of(thing -> thing.id.asc()), byId);
        };
    }

    public static boolean atLeast(Thing.Row row, int least) {
        return row != null && row.v() != null && row.v() >= least;
    }

    public static <T> List<T> with(List<T> list, T last) {
        List<T> longer = new ArrayList<>(list);
        longer.add(last);
        return longer;
    }
}
