package dev.rowloom.internal.plan;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.tree.Extras;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.List;

/**
 * Lets the subqueries of a write read the written table as it was before. MySQL refuses to read it at all, and SQLite
 * would show the rows that the statement has already changed.
 */
final class WrittenTableSnapshot extends Rewriter {

    private final Engine engine;
    private final DerivedTables derived;

    WrittenTableSnapshot(Engine engine, DerivedTables derived) {
        this.engine = engine;
        this.derived = derived;
    }

    @Override
    public SelectNode select(SelectNode select) {
        return select;
    }

    @Override
    public WriteNode write(WriteNode write) {
        Snapshots snapshots = new Snapshots(write.mainTable());
        if (engine.has(Trait.CANNOT_READ_WRITTEN_TABLE)) {
            // The query of an insert is the one that may read the table.
            return (write.clauses().query() == null ? write.rewriteValues(snapshots) : write).rewriteRest(snapshots);
        }
        return engine.has(Trait.SUBQUERY_SEES_OWN_WRITES) && write.kind() == StatementKind.UPDATE
                ? write.rewriteValues(snapshots)
                : write;
    }

    private final class Snapshots extends Rewriter {

        private final TableRef written;

        Snapshots(TableRef written) {
            this.written = written;
        }

        @Override
        public Node node(Node node) {
            if (node instanceof Subquery subquery && !Trees.isCorrelated(subquery.query())) {
                // Its own result is a smaller copy than the table. SQLite keeps that result anyway.
                boolean copy = engine.has(Trait.CANNOT_READ_WRITTEN_TABLE)
                        && Trees.sources(subquery.query()).stream().anyMatch(this::isWritten);
                return copy
                        ? subquery.with(derived.wrap(DerivedTables.materialized(subquery.query()), "a subquery"))
                        : subquery;
            }
            return super.node(node);
        }

        @Override
        public SourceNode source(SourceNode source) {
            if (!isWritten(source)) {
                return super.source(source);
            }
            SourceNode stored = SourceNode.of(source.table()).withCustomization(source.customization());
            SelectNode all =
                    new SelectNode(Rows.from(stored), Selection.Flat.unread(List.of(new Output("", Literal.STAR))));
            SourceNode plain = source.withCustomization(null);
            if (engine.has(Trait.CANNOT_READ_WRITTEN_TABLE)) {
                return plain.withRows(DerivedTables.materialized(all), null);
            }
            return plain.withRows(all.withExtras(Extras.raw(Hook.Point.BEFORE_WITH_QUERY, "materialized")), "old_rows");
        }

        private boolean isWritten(SourceNode source) {
            return Trees.isStoredAs(source, written);
        }
    }
}
