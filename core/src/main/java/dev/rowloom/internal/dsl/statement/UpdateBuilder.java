package dev.rowloom.internal.dsl.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.write.WriteJob;
import dev.rowloom.statement.Update;
import dev.rowloom.statement.UpdateCustomization;
import dev.rowloom.table.Table;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An update. */
public final class UpdateBuilder extends WriteBuilder<Update> implements Update {

    private final List<String> ignored;

    public UpdateBuilder(DefaultQueryConnection connection, Table<?> table, WriteJob job) {
        this(connection, table, job, List.of());
    }

    private UpdateBuilder(DefaultQueryConnection connection, Table<?> table, WriteJob job, List<String> ignored) {
        super(connection, table, job);
        this.ignored = ignored;
    }

    @Override
    Update changed(WriteJob other) {
        return new UpdateBuilder(connection, table, other, ignored);
    }

    @Override
    public Update ignoring(String... names) {
        requireNoRecord();
        return new UpdateBuilder(connection, table, job, Lists.concat(ignored, List.of(names)));
    }

    @Override
    public Update set(Object record) {
        return from(record, true);
    }

    @Override
    public Update setIfNotNull(Object record) {
        return from(record, false);
    }

    private Update from(Object record, boolean withNulls) {
        Map<Column, @Nullable Object> given = new RecordColumns(table, ignored).valuesOf(record);
        List<Column> key = job.table().primaryKey();
        boolean hasKey = !Collections.disjoint(given.keySet(), key);
        if (hasKey && key.stream().anyMatch(column -> given.get(column) == null)) {
            throw new QueryDefinitionException("The record for " + job.table()
                    + " has only a part of the primary key, or a null in it. Give it all of " + key + ", or none.");
        }
        Map<Column, Node> values = new LinkedHashMap<>();
        given.forEach((column, value) -> {
            if (!column.isKey() && column.role() != Column.Role.COMPUTED && (withNulls || value != null)) {
                // A null in a required column is refused later, since set(column, ..) may yet replace it.
                values.put(
                        column, value == null ? new Value(null, null, column.type()) : Values.of(value, column.type()));
            }
        });
        WriteJob assigned = job.assigningRecord(values);
        return changed(
                hasKey
                        ? assigned.where(Keys.equal(
                                key, Lists.map(key, column -> Values.of(given.get(column), column.type()))))
                        : assigned);
    }

    @Override
    public Update customizeQuery(UnaryOperator<UpdateCustomization> customization) {
        return changed(job.node().withExtras(Customized.apply(new Customized.OfUpdate(job.node()), customization)));
    }

    @Override
    public long executeUpdate() {
        return execute();
    }
}
