package dev.rowloom.testing;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.expr.SqlTypes.INT;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.SqlType;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A table with a key and one value, whose declared and stored types a test chooses. */
public final class OneValue<T, E extends Expr<T>> extends Table<OneValue<T, E>> {

    public final NumberExpr<Integer> id = primaryKey("id", INT);
    public final E value;

    public OneValue(String name, SqlType<T, E> type) {
        super(name, () -> new OneValue<>(name, type));
        value = column("val", type);
    }

    /** Makes the table anew. Its rows have the keys 1, 2 and so on, and these values in SQL. */
    public static <T, E extends Expr<T>> OneValue<T, E> create(
            Database database, String name, SqlType<T, E> declared, String stored, String... values) {
        database.table(
                name,
                "id integer not null primary key, val " + stored,
                IntStream.range(0, values.length)
                        .mapToObj(i -> (i + 1) + ", " + values[i])
                        .toArray(String[]::new));
        return new OneValue<>(name, declared);
    }

    public List<Integer> idsWhere(QueryConnection db, Condition condition) {
        return db.selectFrom(this).where(condition).select(id).orderBy(id.asc()).executeSelectMany();
    }

    public List<T> values(QueryConnection db) {
        return db.selectFrom(this).select(value).orderBy(id.asc()).executeSelectMany();
    }

    /** Returns the keys in the order of a walk by cursors. */
    public List<Integer> walk(QueryConnection db, SortKey order, int size) {
        Select<Map<String, Object>> query = db.selectFrom(this)
                .select(fields().with("id", id).with("value", value))
                .orderBy(order);
        List<Integer> seen = new ArrayList<>();
        String cursor = null;
        do {
            CursorPage<Map<String, Object>> page = query.executeSelectAfter(cursor, size);
            page.items().forEach(item -> seen.add((Integer) item.get("id")));
            cursor = page.next().orElse(null);
        } while (cursor != null && seen.size() < 100);
        return seen;
    }
}
