package dev.rowloom.internal.jdbc;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.statement.Sql;

/**
 * One execution of a plan.
 *
 * @param sql the plan's text, with what is added outside the cache
 */
@SuppressWarnings("ArrayRecordComponent") // never compared, and made for each execution
public record Invocation(
        StatementNode statement,
        Engine engine,
        Plan plan,
        String sql,
        Object[] slots,
        Bounds bounds,
        boolean planCached) {

    public Sql toSql() {
        return new Sql(sql, plan.binder().given(slots));
    }

    public Invocation withSql(String other) {
        return new Invocation(statement, engine, plan, other, slots, bounds, planCached);
    }
}
