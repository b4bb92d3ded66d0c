package dev.rowloom.testing;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.expr.SqlTypes.INT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.Dsl;
import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.projection.Fields;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Values of one type, on which a function in SQL is compared with one in Java: as a column, and as bound values. */
public final class Samples<T, E extends Expr<T>> {

    private final QueryConnection db;
    private final SqlType<T, E> type;
    private final List<T> values;
    private final Stored<T, E> table;

    private static final class Stored<T, E extends Expr<T>> extends Table<Stored<T, E>> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final E value;

        Stored(SqlType<T, E> type) {
            super("operand", () -> new Stored<>(type));
            value = column("v", type.optional());
        }
    }

    /** Makes the table anew, with the values and a null in a column of this SQL type. */
    public Samples(Database database, String column, SqlType<T, E> type, List<T> values) {
        this.db = database.db();
        this.type = type;
        this.values = new ArrayList<>(values);
        this.values.add(null);
        this.table = new Stored<>(type);
        database.table("operand", "id integer primary key, v " + column);
        db.transaction(() -> {
            for (int i = 0; i < this.values.size(); i++) {
                db.insertInto(table)
                        .set(table.id, i)
                        .set(table.value, param(this.values.get(i), type.optional()))
                        .executeInsert();
            }
            return true;
        });
    }

    /** Asserts that the function gives what Java's does, and null for null, and that SQL finds the two equal. */
    public <R> void agree(Function<E, ? extends Expr<R>> sql, Function<T, R> java) {
        List<R> expected = expect(sql, java);
        List<Condition> equal = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            equal.add(table.id.eq(i).and(sql.apply(table.value).is(expected.get(i))));
        }
        assertThat(db.selectFrom(table)
                        .where(Dsl.anyOf(equal))
                        .select(table.value.toOptional())
                        .orderBy(table.id.asc())
                        .executeSelectMany())
                .as("the operands whose result equals a bound value")
                .hasSameSizeAs(values);
    }

    /** Asserts only what is read, for results that SQL cannot compare. */
    public <R> List<R> expect(Function<E, ? extends Expr<R>> sql, Function<T, R> java) {
        List<R> expected = values.stream()
                .map(value -> value == null ? null : java.apply(value))
                .toList();
        Select<Optional<R>> ofColumn =
                db.selectFrom(table).select(sql.apply(table.value).toOptional()).orderBy(table.id.asc());
        assertThat(ofColumn.executeSelectMany().stream()
                        .map(result -> result.orElse(null))
                        .toList())
                .as(() -> ofColumn.toSql().text() + " of " + values)
                .isEqualTo(expected);

        Fields bound = fields();
        for (int i = 0; i < values.size(); i++) {
            bound = bound.with("r" + i, sql.apply(param(values.get(i), type.optional())));
        }
        Map<String, Object> results =
                db.selectFrom(table).where(table.id.eq(0)).select(bound).executeSelectOne();
        assertThat(IntStream.range(0, values.size())
                        .mapToObj(i -> results.get("r" + i))
                        .toList())
                .as(() -> "bound values in " + ofColumn.toSql().text() + " of " + values)
                .isEqualTo(expected);
        return expected;
    }
}
