package dev.rowloom.internal.build;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Equality that also looks into the tables, since two relations of one name can have different conditions. */
final class SameDefinitions {

    private SameDefinitions() {}

    static boolean of(Node left, Node right) {
        if (!left.equals(right)) {
            return false;
        }
        List<TableRef> leftTables = tablesOf(left);
        List<TableRef> rightTables = tablesOf(right);
        return IntStream.range(0, leftTables.size()).allMatch(i -> of(leftTables.get(i), rightTables.get(i)));
    }

    static boolean of(JoinNode left, JoinNode right) {
        return left.type() == right.type() && of(left.table(), right.table()) && of(left.on(), right.on());
    }

    private static boolean of(TableRef left, TableRef right) {
        Relation leftStep = left.relation();
        Relation rightStep = right.relation();
        return left.sameDefinition(right)
                && (leftStep == null || rightStep == null || of(leftStep.owner(), rightStep.owner()));
    }

    private static List<TableRef> tablesOf(Node root) {
        List<TableRef> tables = new ArrayList<>();
        new Rewriter() {
            @Override
            public Node node(Node node) {
                if (node instanceof Column column) {
                    tables.add(column.table());
                }
                return super.node(node);
            }
        }.node(root);
        return tables;
    }
}
