package dev.rowloom.internal.plan.dml;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.EngineBug;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.SemiJoins;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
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
import java.util.function.Predicate;

/**
 * Lets the subqueries of a write read the written table as it was before. MySQL refuses to read it at all, and SQLite
 * would show the rows that the statement has already changed. So would MySQL and MariaDB in a derived table, which they
 * fill only when a row first needs it.
 *
 * <pre>set n = (select max(n) from t)  ->  set n = (select c1 from (select max(n) as c1 from t limit ..) wrapped)</pre>
 */
final class WrittenTableSnapshot extends Rewriter {

    private final Engine engine;
    private final DerivedTables derived;
    private final SemiJoins semiJoins;

    WrittenTableSnapshot(PlanContext context) {
        this.engine = context.engine();
        this.derived = context.derived();
        this.semiJoins = new SemiJoins(context);
    }

    @Override
    public SelectNode select(SelectNode select) {
        return select;
    }

    @Override
    public WriteNode write(WriteNode write) {
        if (engine.has(EngineBug.FILLS_DERIVED_TABLES_LATE)
                && write.kind() != StatementKind.INSERT
                && readsThroughCopy(write)
                // One row cannot see its own write, and the copy would lock all that its subqueries read.
                && !writesOneRow(write)) {
            if (!write.mainTable().primaryKey().isEmpty()) {
                return write.kind() == StatementKind.UPDATE
                        ? DecidedWrites.update(
                                withSnapshots(write, query -> semiJoins.isNarrow(query.rows(), false)), derived)
                        : DecidedWrites.delete(
                                withSnapshots(write, query -> semiJoins.isNarrow(query.rows(), false)), derived);
            }
            DecidedWrites.requireUnneeded(write, engine);
        }

        // An update with a from works out all its values first.
        boolean needsFrom = engine.has(Trait.SUBQUERY_SEES_OWN_WRITES)
                && write.kind() == StatementKind.UPDATE
                && write.joins().size() == 1
                && DecidedWrites.reads(
                        DecidedWrites.sourcesOf(Lists.append(write.rows().get(0), write.where())), write);
        return needsFrom
                ? DecidedWrites.withOneRow(write, engine)
                : withSnapshots(write, query -> write.kind() != StatementKind.INSERT && writesOneRow(write));
    }

    private static boolean writesOneRow(WriteNode write) {
        return UniqueKeys.isAtMostOne(Rows.of(write.joins(), write.where()));
    }

    /**
     * MySQL needs them inside the copy of the written rows too, for a subquery that it optimizes away.
     *
     * @param perRow which correlated subqueries copy their own result for each row, and not the table. Each must run before the
     *     first change
     */
    private WriteNode withSnapshots(WriteNode write, Predicate<SelectNode> perRow) {
        if (!engine.has(Trait.CANNOT_READ_WRITTEN_TABLE)) {
            return write;
        }
        Snapshots snapshots = new Snapshots(write.mainTable(), perRow);
        // The query of an insert is the one that may read the table.
        return (write.clauses().query() == null ? write.rewriteValues(snapshots) : write).rewriteRest(snapshots);
    }

    private boolean readsThroughCopy(WriteNode write) {
        List<SourceNode> sources =
                DecidedWrites.sourcesOf(Lists.append(write.rows().get(0), write.where()));
        return DecidedWrites.reads(sources, write)
                && (engine.has(Trait.CANNOT_READ_WRITTEN_TABLE)
                        || sources.stream().anyMatch(source -> source.query() != null));
    }

    private final class Snapshots extends RepeatingRewriter {

        private final TableRef written;

        private final Predicate<SelectNode> perRow;

        Snapshots(TableRef written, Predicate<SelectNode> perRow) {
            this.written = written;
            this.perRow = perRow;
        }

        @Override
        protected Node once(Node node) {
            if (node instanceof Subquery subquery
                    && (!Trees.isCorrelated(subquery.query()) || perRow.test(subquery.query()))) {
                // Its own result is a smaller copy than the table.
                boolean copy = Trees.sources(subquery.query()).stream().anyMatch(this::isWritten);
                return copy
                        ? subquery.with(derived.wrap(DerivedTables.materialized(subquery.query()), "a subquery"))
                        : subquery;
            }
            return super.once(node);
        }

        @Override
        public SourceNode source(SourceNode source) {
            if (!isWritten(source)) {
                return super.source(source);
            }
            SourceNode stored = SourceNode.of(source.table()).withCustomization(source.customization());
            SelectNode all =
                    new SelectNode(Rows.from(stored), Selection.Flat.unread(List.of(new Output("", Literal.STAR))));
            return source.withCustomization(null).withRows(DerivedTables.materialized(all), null);
        }

        private boolean isWritten(SourceNode source) {
            return Trees.isStoredAs(source, written);
        }
    }
}
