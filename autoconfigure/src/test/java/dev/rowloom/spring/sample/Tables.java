package dev.rowloom.spring.sample;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Table;

public final class Tables {

    public static final class Shop extends Table<Shop> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr name = column("name", STRING.optional());

        Shop() {
            super("shop", Shop::new);
        }
    }

    static final Shop SHOP = new Shop();

    private Tables() {}
}
