package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.TableDeclaration;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.List;
import java.util.function.Supplier;

/** A rewriter that knows, at each node, which tables are in scope. */
public abstract class ScopedRewriter extends Rewriter {

    private Scope scope = new Scope(null);

    protected final Scope scope() {
        return scope;
    }

    /** Is called for each query after its parts, while its tables are still in scope. */
    protected SelectNode finish(SelectNode select) {
        return select;
    }

    @Override
    public SelectNode select(SelectNode select) {
        return within(
                new Scope(scope),
                () -> finish(select.rewriteClauses(this, enter(select.rows().joins()))));
    }

    @Override
    public WriteNode write(WriteNode write) {
        // The values of an insert cannot use the row that they make.
        boolean inserts = write.kind() == StatementKind.INSERT;
        WriteNode outside = inserts ? write.rewriteValues(this) : write;
        return within(new Scope(scope), () -> {
            WriteNode joined = outside.withJoins(enter(write.joins()));
            return (inserts ? joined : joined.rewriteValues(this)).rewriteRest(this);
        });
    }

    @Override
    public SourceNode source(SourceNode source) {
        SelectNode query = source.query();
        SelectNode rows =
                query == null ? null : within(source.lateral() ? scope : scopeOfDerivedTable(), () -> select(query));
        return source.withRows(rows, source.withName()).withCustomization(optional(source.customization()));
    }

    /** Returns what the query of a derived table sees: for those that users write, nothing. */
    protected Scope scopeOfDerivedTable() {
        return new Scope(null);
    }

    @Override
    public Node node(Node node) {
        if (!(node instanceof SqlText text)) {
            return super.node(node);
        }
        return within(new Scope(scope), () -> {
            List<Node> declared =
                    Lists.map(text.parts(), part -> part instanceof TableDeclaration table ? declare(table) : part);
            return text.with(Lists.map(declared, part -> part instanceof TableDeclaration ? part : node(part)));
        });
    }

    private Node declare(TableDeclaration table) {
        SourceNode source = source(table.source());
        scope.add(JoinNode.from(source));
        return new TableDeclaration(source);
    }

    private List<JoinNode> enter(List<JoinNode> joins) {
        return Lists.map(joins, join -> {
            JoinNode entered = join.withSource(source(join.source()));
            scope.add(entered);
            return entered.withOn(node(join.on()));
        });
    }

    private <T> T within(Scope inner, Supplier<T> work) {
        Scope before = scope;
        scope = inner;
        T result = work.get();
        scope = before;
        return result;
    }
}
