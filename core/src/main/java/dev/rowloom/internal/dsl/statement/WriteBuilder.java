package dev.rowloom.internal.dsl.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.Variable;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.internal.dsl.expr.NamedVariable;
import dev.rowloom.internal.dsl.table.DeclaredRules;
import dev.rowloom.internal.dsl.table.RuleSet;
import dev.rowloom.internal.tree.ConstantRows;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.write.RelationChange;
import dev.rowloom.internal.write.RowBounds;
import dev.rowloom.internal.write.WriteJob;
import dev.rowloom.statement.NestedWrite;
import dev.rowloom.statement.Returning;
import dev.rowloom.statement.Sql;
import dev.rowloom.statement.StatementKind;
import dev.rowloom.statement.Write;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Source;
import dev.rowloom.table.Table;
import dev.rowloom.table.WriteRule;
import org.jspecify.annotations.Nullable;

/**
 * What inserts, updates and deletes share. Each subclass shows the part that its interface has.
 *
 * @param <W> the public interface of the subclass
 */
public abstract class WriteBuilder<W> implements Write {

    public final DefaultQueryConnection connection;
    final Table<?> table;
    public final WriteJob job;

    WriteBuilder(DefaultQueryConnection connection, Table<?> table, WriteJob job) {
        this.connection = connection;
        this.table = table;
        this.job = job;
    }

    public static WriteJob start(StatementKind kind, Table<?> table) {
        TableRef target = Unwrap.table(table);
        if (target.relation() != null || target.customization() instanceof ConstantRows) {
            throw new QueryDefinitionException((target.relation() == null ? "The constant rows of " : "The relation ")
                    + target + " cannot be written. Write to the table " + target.qualifiedName() + " itself.");
        }
        return WriteJob.of(WriteNode.of(kind, target));
    }

    abstract W changed(WriteJob other);

    final W changed(WriteNode node) {
        return changed(job.with(node));
    }

    final AssignmentList blank() {
        return AssignmentList.empty(job.table());
    }

    public final <T> W set(Expr<T> column, @Nullable T value) {
        return assign(blank().set(column, value));
    }

    public final <T> W set(Expr<T> column, Expr<T> value) {
        return assign(blank().set(column, value));
    }

    public final W setNull(Expr<?> column) {
        return assign(blank().setNull(column));
    }

    public final <T> W setIfNotNull(Expr<T> column, @Nullable T value) {
        return assign(blank().setIfNotNull(column, value));
    }

    public final W where(Condition condition) {
        return changed(job.where(Unwrap.node(condition)));
    }

    public final W allowingNoWhere() {
        return changed(job.node().allowingNoWhere());
    }

    public final W join(Source source, Condition on) {
        TableRef joined = Unwrap.table(source);
        if (joined.equals(job.table())) {
            throw new QueryDefinitionException(
                    "The write joins its own table " + joined + ". Give the joined one an alias with as(\"..\").");
        }
        return changed(job.joining(SourceNode.of(joined), Unwrap.node(on)));
    }

    public final W with(NestedWrite change) {
        RelationChange nested = Unwrap.own(change, RelationChange.class, "nested write");
        if (!nested.owner().equals(job.table())) {
            throw new QueryDefinitionException("The relation " + nested.name() + " is not one of " + job.table()
                    + ", which this statement writes. Take it from that table.");
        }
        return changed(job.with(nested));
    }

    public final W expectingRows(long rows) {
        return expectingRows(rows, rows);
    }

    public final W expectingRows(long least, long most) {
        if (least < 0 || most < least) {
            throw new QueryDefinitionException("expectingRows(..) needs bounds from 0 on, the lower one first.");
        }
        return changed(job.with(new RowBounds(least, most)));
    }

    public final <T> W bind(Variable<T, ?> variable, @Nullable T value) {
        return changed(job.node().withExtras(NamedVariable.bind(job.node().extras(), variable, value)));
    }

    public final W named(String name) {
        return changed(job.node().withExtras(Customized.named(job.node().extras(), name)));
    }

    public final W withoutRowFilter(RowFilter filter) {
        return changed(job.node().withExtras(RuleSet.exempt(job.node().extras(), filter)));
    }

    public final W withoutWriteRule(WriteRule rule) {
        return changed(job.node().withExtras(DeclaredRules.exempt(job.node().extras(), rule)));
    }

    @Override
    public final <R> Returning<R> returning(Selectable<R> projection) {
        return new ReturningWrite<>(connection.writer(), job, Unwrap.selection(projection));
    }

    @Override
    public final Sql toSql() {
        return connection.writer().toSql(job);
    }

    /** A record is read at once, so what is ignored later would be written all the same. */
    final void requireNoRecord() {
        if (!job.recorded().isEmpty() || job.rows() != null) {
            throw new QueryDefinitionException(
                    "ignoring(..) comes too late. Call it before set(record) or values(..).");
        }
    }

    final long execute() {
        return connection.writer().execute(job);
    }

    final W assign(AssignmentList more) {
        return changed(job.assigning(more.values()));
    }
}
