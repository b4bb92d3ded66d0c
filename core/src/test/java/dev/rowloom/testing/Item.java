package dev.rowloom.testing;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Table;
import java.util.List;

/** A general table for tests that bring their own rows. */
public final class Item extends Table<Item> {

    public static final Item ITEM = new Item();

    public final NumberExpr<Integer> id = primaryKey("id", INT);
    public final TextExpr name = column("name", STRING.optional());
    public final NumberExpr<Integer> a = column("a", INT.optional());
    public final NumberExpr<Integer> b = column("b", INT.optional());

    private Item() {
        super("item", Item::new);
    }

    /** The item whose id is this one's a. */
    public Item next() {
        return belongsTo("next", Item::new, next -> next.id.eq(a));
    }

    /** Makes the table anew. Each row is "id, name, a, b" in SQL. */
    public static QueryConnection items(Database database, String... rows) {
        database.table("item", "id integer primary key, name varchar(80), a integer, b integer", rows);
        return database.db();
    }

    public static List<Integer> ids(QueryConnection db, Condition condition) {
        return db.selectFrom(ITEM)
                .where(condition)
                .select(ITEM.id)
                .orderBy(ITEM.id.asc())
                .executeSelectMany();
    }
}
