package dev.rowloom.testing;

import static dev.rowloom.expr.SqlTypes.INT;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.statement.From;
import dev.rowloom.table.Table;

/** Ten rows, whose joins give a result of any size that no engine has to store. */
public final class Digit extends Table<Digit> {

    public static final Digit DIGIT = new Digit();

    public final NumberExpr<Integer> n = primaryKey("n", INT);

    /** Rows that have each number from zero once, in no stated order. */
    public record Numbers(From rows, NumberExpr<Integer> value) {}

    private Digit() {
        super("digit", Digit::new);
    }

    public static void create(Database database) {
        database.table("digit", "n integer primary key", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9");
    }

    public static Numbers numbers(QueryConnection db, int digits) {
        From rows = db.selectFrom(DIGIT);
        NumberExpr<Integer> value = DIGIT.n;
        for (int i = 1; i < digits; i++) {
            Digit next = DIGIT.as("d" + i);
            rows = rows.innerJoin(next).on(next.n.ge(0));
            value = value.multiply(10).add(next.n);
        }
        return new Numbers(rows, value);
    }
}
