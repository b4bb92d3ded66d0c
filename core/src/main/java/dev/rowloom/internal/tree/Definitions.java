package dev.rowloom.internal.tree;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Equality that also looks into tables. {@code equals} knows a table by its identity alone, but two relations or
 * subqueries of one name can have different conditions, at any depth. The {@link TableInstanceId} tables that two expressions
 * declare are matched by their order.
 */
public final class Definitions {

    /** The pairs that are being compared or have been, since a relation's condition points back to its table. */
    private final IdentityHashMap<TableRef, Set<TableRef>> assumed = new IdentityHashMap<>();

    private final List<TableInstanceId> standIns = new ArrayList<>();
    private final Side leftSide = new Side();
    private final Side rightSide = new Side();

    private Definitions() {}

    @SuppressWarnings("ReferenceEquality") // a short cut for the usual case
    public static boolean same(TableRef left, TableRef right) {
        return left == right || (left.equals(right) && new Definitions().tables(left, right));
    }

    public static boolean same(Node left, Node right) {
        return left.getClass() == right.getClass()
                && (!(left instanceof Column) || left.equals(right))
                && new Definitions().nodes(left, right);
    }

    public static boolean same(JoinNode left, JoinNode right) {
        return left.type() == right.type()
                && left.source().lateral() == right.source().lateral()
                && same(left.table(), right.table())
                && same(left.on(), right.on());
    }

    private boolean tables(TableRef left, TableRef right) {
        if (!assumed.computeIfAbsent(left, key -> Collections.newSetFromMap(new IdentityHashMap<>()))
                .add(right)) {
            return true;
        }
        List<Node> leftParts = partsOf(left);
        List<Node> rightParts = partsOf(right);
        return IntStream.range(0, leftParts.size()).allMatch(i -> nodes(leftParts.get(i), rightParts.get(i)));
    }

    private boolean nodes(Node left, Node right) {
        if (!leftSide.node(left).equals(rightSide.node(right))) {
            return false;
        }
        List<TableRef> leftTables = leftSide.takeDefined();
        List<TableRef> rightTables = rightSide.takeDefined();
        return IntStream.range(0, leftTables.size()).allMatch(i -> tables(leftTables.get(i), rightTables.get(i)));
    }

    private static List<Node> partsOf(TableRef table) {
        Relation relation = table.relation();
        SelectNode query = table.query();
        return List.of(
                table.on(),
                Objects.requireNonNullElse(table.customization(), Skipped.CONDITION),
                query == null ? Skipped.CONDITION : Subquery.rows(query),
                relation == null || isPlain(relation.owner()) ? Skipped.CONDITION : new TableMention(relation.owner()));
    }

    /** A plain table's column is the same whatever customization its declaration has. */
    private static boolean isPlain(TableRef table) {
        return table.relation() == null && table.query() == null;
    }

    /** Reduces the tables of one side to comparable identities, and remembers those that have a definition. */
    private final class Side extends Rewriter {
        private final Map<TableInstanceId, TableInstanceId> declared = new HashMap<>();
        private final List<TableRef> defined = new ArrayList<>();

        List<TableRef> takeDefined() {
            List<TableRef> taken = List.copyOf(defined);
            defined.clear();
            return taken;
        }

        @Override
        public Node node(Node node) {
            if (node instanceof Column column && !isPlain(column.table())) {
                return column.of(met(column.table()));
            }
            return node instanceof TableMention mention ? new TableMention(met(mention.table())) : super.node(node);
        }

        @Override
        public SourceNode source(SourceNode source) {
            declare(source.table());
            return SourceNode.of(met(source.table())).withLateral(source.lateral());
        }

        private TableRef met(TableRef table) {
            defined.add(table);
            return comparable(table);
        }

        private void declare(TableRef table) {
            TableInstanceId fresh = table.identity().fresh();
            if (fresh != null && !declared.containsKey(fresh)) {
                if (standIns.size() == declared.size()) {
                    standIns.add(new TableInstanceId());
                }
                declared.put(fresh, standIns.get(declared.size()));
            }
        }

        private TableRef comparable(TableRef table) {
            if (table.isToOne()) {
                declare(table); // a path is declared by its use
            }
            TableRef.Identity own = table.identity();
            Relation step = own.relation();
            return new TableRef(
                    new TableRef.Identity(
                            own.origin(),
                            own.schema(),
                            own.name(),
                            own.alias(),
                            step == null
                                    ? null
                                    : new Relation(comparable(step.owner()), step.name(), step.cardinality()),
                            declared.containsKey(own.fresh()) ? declared.get(own.fresh()) : own.fresh()),
                    null,
                    null);
        }
    }
}
