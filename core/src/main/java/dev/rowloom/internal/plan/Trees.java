package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.TemplateCall;
import dev.rowloom.internal.tree.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Questions about a tree that several steps ask. */
final class Trees {

    private Trees() {}

    /** Tells whether a node passes the test, not counting those inside subqueries. */
    static boolean contains(Node root, Predicate<Node> test) {
        List<Node> found = new ArrayList<>();
        new Rewriter() {
            @Override
            public Node node(Node node) {
                if (test.test(node)) {
                    found.add(node);
                }
                return super.node(node);
            }

            @Override
            public SelectNode select(SelectNode select) {
                return select;
            }
        }.node(root);
        return !found.isEmpty();
    }

    static boolean isAggregate(Node node) {
        return (node instanceof Operation operation && operation.operator().form() == Operator.Form.AGGREGATE)
                || (node instanceof TemplateCall call && call.style() == SqlText.Style.AGGREGATE)
                || (node instanceof SqlText text && text.style() == SqlText.Style.AGGREGATE);
    }

    static boolean containsAggregate(Node root) {
        return contains(root, Trees::isAggregate);
    }

    /** Tells whether an engine could fail to recognize the expression when it is written twice. */
    static boolean isUnrepeatable(Node root) {
        return contains(root, node -> node instanceof Slot || node instanceof Subquery);
    }

    /** Tells whether a query, whose projection has these expressions, gives groups rather than rows. */
    static boolean isGrouped(SelectNode select, List<Node> selected) {
        return !select.rows().groupBy().isEmpty()
                || select.rows().having() != Skipped.CONDITION
                || selected.stream().anyMatch(Trees::containsAggregate);
    }

    /** Tells whether a flattened query gives groups rather than rows. */
    static boolean isGrouped(SelectNode select) {
        return isGrouped(select, Lists.map(select.flat().outputs(), Output::node));
    }

    /** Tells whether a flattened query aggregates all its rows into one, or none. */
    static boolean isOneGroup(SelectNode select) {
        return select.rows().groupBy().isEmpty() && isGrouped(select);
    }

    /** Returns the columns of tables that the expression does not declare itself. */
    static List<Column> freeColumns(Node root) {
        List<Column> free = new ArrayList<>();
        new ScopedRewriter() {
            @Override
            public Node node(Node node) {
                if (node instanceof Column column && scope().find(column.table()) == null) {
                    free.add(column);
                }
                return super.node(node);
            }

            @Override
            Scope scopeOfDerivedTable() {
                return scope();
            }
        }.node(root);
        return free;
    }

    static boolean isCorrelated(SelectNode query) {
        return !freeColumns(new Subquery(query, false, ValueType.STRING)).isEmpty();
    }

    /** Tells whether a query has a bound value, at any depth. */
    static boolean hasSlot(SelectNode query) {
        List<Node> slots = new ArrayList<>();
        new Rewriter() {
            @Override
            public Node node(Node node) {
                if (node instanceof Slot) {
                    slots.add(node);
                }
                return super.node(node);
            }
        }.select(query);
        return !slots.isEmpty();
    }

    /** Returns every declaration of a table in a statement, in the order met. */
    static List<SourceNode> sources(StatementNode statement) {
        List<SourceNode> sources = new ArrayList<>();
        new Rewriter() {
            @Override
            public SourceNode source(SourceNode source) {
                sources.add(source);
                return super.source(source);
            }
        }.statement(statement);
        return sources;
    }

    /** Returns the column of a table that a condition equates with something, or null. */
    static @Nullable Column equatedColumn(Node condition, TableRef table) {
        if (condition instanceof Operation test && test.operator() == Operator.EQ) {
            for (Node side : test.operands()) {
                if (side instanceof Column column && column.table().equals(table)) {
                    return column;
                }
            }
        }
        return null;
    }
}
