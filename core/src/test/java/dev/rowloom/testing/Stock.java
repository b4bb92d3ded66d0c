package dev.rowloom.testing;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Table;
import java.util.List;

/** A table for writes: a generated key, two unique columns and a default. */
public final class Stock extends Table<Stock> {

    public static final Stock STOCK = new Stock();

    public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
    public final TextExpr sku = column("sku", STRING);
    public final TextExpr barCode = column("bar_code", STRING.optional());
    public final NumberExpr<Integer> qty = columnWithDefault("qty", INT.optional());
    public final NumberExpr<Integer> version = columnWithDefault("version", INT);

    public record Line(String sku, Integer qty) {}

    private Stock() {
        super("stock", Stock::new);
    }

    /** Makes the table anew, with the rows a and b. */
    public static QueryConnection stock(Database database) {
        database.table(
                "stock",
                "id $serial primary key, sku varchar(8) not null unique, bar_code varchar(8) unique, qty integer default 1, version integer not null default 0");
        database.execute("insert into stock (sku, bar_code, qty) values ('a', 'A1', 10), ('b', 'B1', 20)");
        return database.db();
    }

    public static List<String> quantities(Database database) {
        return database.rows("select sku, qty from stock order by sku");
    }
}
