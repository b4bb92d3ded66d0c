package dev.rowloom.internal.tree;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Equality that also looks into tables. {@code equals} knows a table by its identity alone, but two relations or
 * subqueries of one name can have different conditions, at any depth.
 */
public final class Definitions {

    /** The pairs that are being compared or have been, since a relation's condition points back to its table. */
    private final IdentityHashMap<TableRef, Set<TableRef>> assumed = new IdentityHashMap<>();

    private Definitions() {}

    @SuppressWarnings("ReferenceEquality") // a short cut for the usual case
    public static boolean same(TableRef left, TableRef right) {
        return left == right || (left.equals(right) && new Definitions().tables(left, right));
    }

    public static boolean same(Node left, Node right) {
        return left.equals(right) && new Definitions().nodes(left, right);
    }

    public static boolean same(JoinNode left, JoinNode right) {
        return left.type() == right.type() && same(left.table(), right.table()) && same(left.on(), right.on());
    }

    private boolean tables(TableRef left, TableRef right) {
        if (!assumed.computeIfAbsent(left, key -> Collections.newSetFromMap(new IdentityHashMap<>()))
                .add(right)) {
            return true;
        }
        List<Node> leftParts = partsOf(left);
        List<Node> rightParts = partsOf(right);
        return leftParts.equals(rightParts)
                && IntStream.range(0, leftParts.size()).allMatch(i -> nodes(leftParts.get(i), rightParts.get(i)));
    }

    /** Compares the tables of two nodes that are equal. */
    private boolean nodes(Node left, Node right) {
        List<TableRef> leftTables = definedTables(left);
        List<TableRef> rightTables = definedTables(right);
        return IntStream.range(0, leftTables.size()).allMatch(i -> tables(leftTables.get(i), rightTables.get(i)));
    }

    private static List<Node> partsOf(TableRef table) {
        Relation relation = table.relation();
        SelectNode query = table.query();
        return List.of(
                table.on(),
                Objects.requireNonNullElse(table.customization(), Skipped.CONDITION),
                query == null ? Skipped.CONDITION : new Subquery(query, false, ValueType.STRING),
                relation == null || isPlain(relation.owner()) ? Skipped.CONDITION : new TableMention(relation.owner()));
    }

    /** A plain table's column is the same whatever customization its declaration has. */
    private static boolean isPlain(TableRef table) {
        return table.relation() == null && table.query() == null;
    }

    private static List<TableRef> definedTables(Node root) {
        List<TableRef> tables = new ArrayList<>();
        new Rewriter() {
            @Override
            public Node node(Node node) {
                if (node instanceof Column column && !isPlain(column.table())) {
                    tables.add(column.table());
                } else if (node instanceof TableMention mention) {
                    tables.add(mention.table());
                }
                return super.node(node);
            }

            @Override
            public SourceNode source(SourceNode source) {
                tables.add(source.table());
                return source;
            }
        }.node(root);
        return tables;
    }
}
