package dev.rowloom.internal.plan.optimize;

import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.dialect.CaseIndex;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conversion;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Lets an index that ignores case in its own way find the candidates of a comparison that ignores it in Rowloom's. The two agree
 * on most ASCII characters, so the index is given the start of the text, as far as it is sure to be alike in every match.
 *
 * <pre>lower(email) = lower(?)  ->  (email like 'ann@x.org%' or email like ..) and lower(email) = lower(?)</pre>
 */
final class CasePrefixes {

    /** For each letter in lower case, the others beyond ASCII that become it. */
    private static final Map<Integer, List<Integer>> CAPITALS = IntStream.range(0x80, 0x20000)
            .filter(letter -> Character.toLowerCase(letter) != letter)
            .boxed()
            .collect(Collectors.groupingBy(Character::toLowerCase));

    /**
     * Gives the start of a text, in lower case. The first letter that the index may know in two forms is in one of them, and the
     * start ends before the next.
     */
    private record Prefix(CaseIndex index, boolean capital) implements UnaryOperator<Object> {

        @Override
        public Object apply(Object text) {
            StringBuilder start = new StringBuilder();
            boolean split = false;
            for (int letter :
                    ((String) text).codePoints().map(Character::toLowerCase).toArray()) {
                List<Integer> others = letter < 0x80 && index.unsure().indexOf(letter) < 0
                        ? List.of()
                        : CAPITALS.getOrDefault(letter, List.of());
                if (letter < ' '
                        || (letter >= 0x80 && !index.holdsAllText())
                        || others.size() > (split || !index.holdsAllText() ? 0 : 1)
                        || letter > 0xFFFF) {
                    break;
                }
                split |= !others.isEmpty();
                start.appendCodePoint(capital && !others.isEmpty() ? others.get(0) : letter);
            }
            return index.escapes() ? start.toString().replaceAll("[!%_]", "!$0") + "%" : start.toString();
        }
    }

    private CasePrefixes() {}

    /** Returns a test that every match passes, which is skipped if no index would serve it. */
    static Node testOf(Node subject, Node value, PlanContext context) {
        if (!(subject instanceof Column column)
                || !(value instanceof Slot slot)
                || column.type().labels() != null) {
            return Skipped.CONDITION;
        }
        StoredTable table = context.facts().of(column.table());
        StoredColumn stored = context.facts().of(column);
        if (table == null || stored == null || stored.kind() != Kind.STRING) {
            return Skipped.CONDITION;
        }
        return Operation.allOf(Lists.map(
                context.engine().caseIndexes(stored, table),
                index -> Operation.or(
                        startsWith(column, slot, new Prefix(index, false)),
                        startsWith(column, slot, new Prefix(index, true)))));
    }

    private static Node startsWith(Column column, Slot text, Prefix prefix) {
        return new Conversion(
                prefix.index.startsWith(), List.of(column, text.converted(Kind.STRING, prefix)), ValueType.BOOLEAN);
    }
}
