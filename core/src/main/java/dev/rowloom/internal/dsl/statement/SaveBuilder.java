package dev.rowloom.internal.dsl.statement;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Variable;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.NamedVariable;
import dev.rowloom.internal.dsl.table.DeclaredRules;
import dev.rowloom.internal.dsl.table.RuleSet;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.save.SaveJob;
import dev.rowloom.internal.save.Saver;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Save;
import dev.rowloom.statement.StatementKind;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Table;
import dev.rowloom.table.WriteRule;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A save. */
public record SaveBuilder<R>(Saver saver, SaveJob job) implements Save<R> {

    public static <R> Save<R> of(Saver saver, Table<?> table, Projection<R> projection) {
        TableRef target = WriteBuilder.start(StatementKind.UPDATE, table).table();
        StatementClauses extras = StatementClauses.NONE.named("save " + target.qualifiedName());
        return new SaveBuilder<>(saver, new SaveJob(target, Unwrap.selection(projection), Map.of(), List.of(), extras));
    }

    @Override
    public <T> Save<R> set(Expr<T> column, @Nullable T value) {
        return with(job.setting(
                new AssignmentList(job.table(), job.values()).set(column, value).values()));
    }

    @Override
    public <T> Save<R> set(Expr<T> column, Expr<T> value) {
        return with(job.setting(
                new AssignmentList(job.table(), job.values()).set(column, value).values()));
    }

    @Override
    public Save<R> where(Condition condition) {
        return with(job.and(Unwrap.node(condition)));
    }

    @Override
    public <T> Save<R> bind(Variable<T, ?> variable, @Nullable T value) {
        return with(job.with(NamedVariable.bind(job.extras(), variable, value)));
    }

    @Override
    public Save<R> named(String name) {
        return with(job.with(Customized.named(job.extras(), name)));
    }

    @Override
    public Save<R> withoutRowFilter(RowFilter filter) {
        return with(job.with(RuleSet.exempt(job.extras(), filter)));
    }

    @Override
    public Save<R> withoutWriteRule(WriteRule rule) {
        return with(job.with(DeclaredRules.exempt(job.extras(), rule)));
    }

    @Override
    public R executeSave(R record) {
        return typed(saver.save(job, Collections.singletonList(record), false)).get(0);
    }

    @Override
    public List<R> executeSaveAll(Collection<? extends R> records) {
        return typed(saver.save(job, new ArrayList<>(records), true));
    }

    @Override
    public R executePatch(String json) {
        return typed(saver.patch(job, Objects.requireNonNull(json, "json"))).get(0);
    }

    @Override
    public R executePatch(InputStream json) throws IOException {
        return executePatch(JsonValues.read(json, saver.policy().limits()));
    }

    private Save<R> with(SaveJob other) {
        return new SaveBuilder<>(saver, other);
    }

    @SuppressWarnings("unchecked") // they were read by a Projection<R>
    private List<R> typed(List<?> results) {
        return (List<R>) results;
    }
}
