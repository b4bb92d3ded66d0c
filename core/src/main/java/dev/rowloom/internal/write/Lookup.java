package dev.rowloom.internal.write;

import dev.rowloom.RowCountException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.PerRow;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the row that each of some keys names, as the database compares them: a collation may take "Java" for "java", and
 * a {@code char} column pads its text.
 */
public record Lookup(Writer writer, StatementClauses extras, TableRef table, List<Column> key, Node condition) {

    /** Where each key is a test of its own, a statement has so many. */
    private static final int MOST_TESTS = 500;

    /** Returns the values of each key's row, by the key's place. A key that names no row has no entry. */
    public Map<Integer, List<@Nullable Object>> find(List<List<@Nullable Object>> keys, List<Selection> values) {
        Map<List<Node>, List<@Nullable Object>> rows = new HashMap<>();
        for (List<List<@Nullable Object>> part : inParts(keys)) {
            for (List<@Nullable Object> row : read(Keys.among(key, part), Lists.concat(Keys.stored(key), values))) {
                List<@Nullable Object> earlier =
                        rows.put(Keys.comparableKey(row.subList(0, key.size())), row.subList(key.size(), row.size()));
                if (earlier != null && key.size() == 1) {
                    throw writer.failure(new RowCountException(
                            "Several rows have one value of " + key.get(0)
                                    + ", so nothing of the write stays. Name them by a unique column.",
                            false));
                }
            }
        }
        Map<Integer, List<@Nullable Object>> found = new HashMap<>();
        Set<List<Node>> unclaimed = new HashSet<>(rows.keySet());
        List<Integer> open = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            List<Node> wanted = Keys.comparableKey(keys.get(i));
            List<@Nullable Object> row = rows.get(wanted);
            if (row == null) {
                open.add(i);
            } else {
                found.put(i, row);
                unclaimed.remove(wanted);
            }
        }
        if (!unclaimed.isEmpty()) {
            parts(open, MOST_TESTS).forEach(part -> askDatabase(part, keys, values, found));
        }
        return found;
    }

    /** Returns those of the keys that name no row. Unlike {@link #find}, it lets several rows have one key. */
    public List<List<@Nullable Object>> missing(List<List<@Nullable Object>> keys) {
        Set<List<Node>> stored = new HashSet<>();
        for (List<List<@Nullable Object>> part : inParts(keys)) {
            for (List<@Nullable Object> row : read(Keys.among(key, part), Keys.stored(key))) {
                stored.add(Keys.comparableKey(row));
            }
        }
        List<Integer> open = IntStream.range(0, keys.size())
                .filter(place -> !stored.contains(Keys.comparableKey(keys.get(place))))
                .boxed()
                .toList();
        Map<Integer, List<@Nullable Object>> found = new HashMap<>();
        if (!stored.isEmpty()) {
            parts(open, MOST_TESTS).forEach(part -> askDatabase(part, keys, List.of(), found));
        }
        List<List<@Nullable Object>> missing = new ArrayList<>();
        for (int place : open) {
            if (!found.containsKey(place)) {
                missing.add(keys.get(place));
            }
        }
        return missing;
    }

    /** Returns the values of the row that passes each test, by the test's place. */
    Map<Integer, List<@Nullable Object>> findBy(List<Node> tests, List<Selection> values) {
        Map<Integer, List<@Nullable Object>> found = new HashMap<>();
        for (List<Integer> part : parts(IntStream.range(0, tests.size()).boxed().toList(), MOST_TESTS)) {
            ask(
                    part,
                    tests::get,
                    some -> Operation.chain(Operator.OR, ValueType.BOOLEAN, Lists.map(some, tests::get)),
                    values,
                    found);
        }
        return found;
    }

    private void askDatabase(
            List<Integer> places,
            List<List<@Nullable Object>> keys,
            List<Selection> values,
            Map<Integer, List<@Nullable Object>> found) {
        ask(
                places,
                place -> Keys.equal(key, Keys.values(keys.get(place), key)),
                some -> Keys.among(key, Lists.map(some, keys::get)),
                values,
                found);
    }

    /** A row tells the first test that it passes, so other spellings of one key take another round. */
    private void ask(
            List<Integer> places,
            Function<Integer, Node> test,
            Function<List<Integer>, Node> any,
            List<Selection> values,
            Map<Integer, List<@Nullable Object>> found) {
        List<Node> pairs = new ArrayList<>();
        for (int place : places) {
            pairs.add(test.apply(place));
            pairs.add(Values.of(place, ValueType.INT));
        }
        Selection place = new Selection.Leaf(new PerRow(pairs, Literal.of(-1)));
        for (List<@Nullable Object> row : read(any.apply(places), Lists.concat(List.of(place), values))) {
            found.put((Integer) Objects.requireNonNull(row.get(0)), row.subList(1, row.size()));
        }
        List<Integer> rest =
                places.stream().filter(each -> !found.containsKey(each)).toList();
        if (!rest.isEmpty() && rest.size() < places.size()) {
            ask(rest, test, any, values, found);
        }
    }

    private List<List<@Nullable Object>> read(Node among, List<Selection> values) {
        return writer.read(extras, table, Operation.and(condition, among), values);
    }

    /** Returns single values as keys. */
    static List<List<@Nullable Object>> keysOf(List<Object> values) {
        List<List<@Nullable Object>> keys = new ArrayList<>();
        values.forEach(value -> keys.add(Collections.<@Nullable Object>singletonList(value)));
        return keys;
    }

    /** Splits keys into as many as one condition can have. */
    static List<List<List<@Nullable Object>>> inParts(List<List<@Nullable Object>> keys) {
        return parts(keys, sizeOfPart(keys));
    }

    static int sizeOfPart(List<List<@Nullable Object>> keys) {
        return keys.size() <= MOST_TESTS || keys.get(0).size() < 2 || Keys.shareLists(keys)
                ? Integer.MAX_VALUE
                : MOST_TESTS;
    }

    static <T> List<List<T>> parts(List<T> all, int size) {
        List<List<T>> parts = new ArrayList<>();
        for (long from = 0; from < all.size(); from += size) {
            parts.add(all.subList((int) from, (int) Math.min(all.size(), from + size)));
        }
        return parts;
    }
}
