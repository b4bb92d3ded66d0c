package dev.rowloom.testing;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;

/** A table with values that clients must not see. */
public final class Payer extends Table<Payer> {
    public static final Payer PAYER = new Payer();

    public final NumberExpr<Integer> id = primaryKey("id", INT);
    public final TextExpr name = column("name", STRING);
    public final TextExpr card = column("card", STRING);
    public final NumberExpr<Integer> salary = column("salary", INT);
    public final NumberExpr<Integer> bossId = column("boss_id", INT.optional());

    private Payer() {
        super("payer", Payer::new);
    }

    public Payer boss() {
        return belongsTo("boss", Payer::new, boss -> boss.id.eq(bossId));
    }

    public Many<Payer> staff() {
        return hasMany("staff", Payer::new, member -> member.bossId.eq(id));
    }

    /** Makes the table anew. Ann is the boss of Cy and Bob. */
    public static QueryConnection payers(Database database) {
        database.table(
                "payer",
                "id integer primary key, name varchar(20) not null, card varchar(20) not null, salary integer not null, boss_id integer",
                "1, 'Ann', '4111-1111', 900, null",
                "2, 'Cy', '5500-2222', 200, 1",
                "3, 'Bob', '3400-3333', 300, 1");
        return database.db();
    }
}
