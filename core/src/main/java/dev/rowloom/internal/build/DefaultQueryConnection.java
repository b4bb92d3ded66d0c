package dev.rowloom.internal.build;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.fragment.Fragment;
import dev.rowloom.internal.pipeline.Pipeline;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.statement.Customization;
import dev.rowloom.statement.Delete;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.QueryCustomizer;
import dev.rowloom.statement.Sql;
import dev.rowloom.statement.StatementKind;
import dev.rowloom.statement.Update;
import dev.rowloom.table.Source;
import dev.rowloom.table.Table;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A connection: it starts statements, and hands them to the pipeline after its customizers. */
final class DefaultQueryConnection implements QueryConnection {

    private final Pipeline pipeline;
    private final List<QueryCustomizer> customizers;
    private final Map<String, Fragment> fragments;

    DefaultQueryConnection(Pipeline pipeline, List<QueryCustomizer> customizers, Map<String, Fragment> fragments) {
        this.pipeline = pipeline;
        this.customizers = customizers;
        this.fragments = fragments;
    }

    Pipeline pipeline() {
        return pipeline;
    }

    StatementNode customized(StatementNode statement) {
        StatementNode result = statement;
        for (QueryCustomizer customizer : customizers) {
            result =
                    result.withExtras(Customized.<Customization<?>>apply(Customized.of(result), customizer::customize));
        }
        return result;
    }

    Sql toSql(StatementNode statement) {
        return pipeline.toSql(customized(statement));
    }

    @Override
    public Dialect dialect() {
        return pipeline.dialect();
    }

    @Override
    public From selectFrom(Source source) {
        return new FromBuilder(this, Rows.from(SourceNode.of(Parts.table(source))));
    }

    @Override
    public Insert insertInto(Table<?> table) {
        return new InsertBuilder(this, WriteBuilder.start(StatementKind.INSERT, table));
    }

    @Override
    public Update update(Table<?> table) {
        return new UpdateBuilder(this, WriteBuilder.start(StatementKind.UPDATE, table));
    }

    @Override
    public Delete deleteFrom(Table<?> table) {
        return new DeleteBuilder(this, WriteBuilder.start(StatementKind.DELETE, table));
    }

    @Override
    public <T extends @Nullable Object> T transaction(Supplier<T> work) {
        return pipeline.transaction(work);
    }

    @Override
    public void transaction(Runnable work) {
        pipeline.transaction(() -> {
            work.run();
            return true;
        });
    }

    @Override
    public Map<String, Fragment> fragments() {
        return fragments;
    }
}
