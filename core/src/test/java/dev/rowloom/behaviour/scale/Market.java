package dev.rowloom.behaviour.scale;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.nativeEnumOf;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A small shop with skew and indexes: 1,000 buyers, 6,000 sales and 12,000 parts. Buyer 1 has a sixth of the sales. */
final class Market {

    enum Stage {
        NEW,
        PAID,
        DONE
    }

    static final class Buyer extends Table<Buyer> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> tenant = column("tenant", INT);
        final TextExpr email = column("email", STRING);
        final TextExpr bio = column("bio", STRING);

        Buyer() {
            super("mk_buyer", Buyer::new);
        }

        Many<Sale> sales() {
            return hasMany("sales", Sale::new, sale -> sale.buyerId.eq(id));
        }

        Many<Sale> salesByEmail() {
            return hasMany("salesByEmail", Sale::new, sale -> sale.email.eq(email));
        }

        Many<Sale> likes() {
            return hasManyThrough("likes", hasMany("links", Like::new, link -> link.buyerId.eq(id)), Like::sale);
        }
    }

    static final class Sale extends Table<Sale> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> tenant = column("tenant", INT);
        final NumberExpr<Integer> buyerId = column("buyer_id", INT);
        final TextExpr email = column("email", STRING);
        final Expr<Stage> stage = column("stage", nativeEnumOf("mk_stage", Stage.class));
        final NumberExpr<Integer> placed = column("placed", INT);
        final NumberExpr<Integer> shipped = column("shipped", INT.optional());
        final NumberExpr<Integer> total = column("total", INT.optional());

        Sale() {
            super("mk_sale", Sale::new);
        }

        Buyer buyer() {
            return belongsTo("buyer", Buyer::new, buyer -> buyer.id.eq(buyerId));
        }

        Many<Part> parts() {
            return hasMany("parts", Part::new, part -> part.saleId.eq(id));
        }
    }

    static final class Part extends Table<Part> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> saleId = column("sale_id", INT);
        final NumberExpr<Integer> product = column("product", INT);

        Part() {
            super("mk_part", Part::new);
        }

        Sale sale() {
            return belongsTo("sale", Sale::new, sale -> sale.id.eq(saleId));
        }
    }

    static final class Like extends Table<Like> {
        final NumberExpr<Integer> buyerId = primaryKey("buyer_id", INT);
        final NumberExpr<Integer> saleId = primaryKey("sale_id", INT);

        Like() {
            super("mk_like", Like::new);
        }

        Sale sale() {
            return belongsTo("sale", Sale::new, sale -> sale.id.eq(saleId));
        }
    }

    static final Buyer BUYER = new Buyer();
    static final Sale SALE = new Sale();
    static final Part PART = new Part();
    static final Like LIKE = new Like();

    private static final Set<Database> FILLED = new HashSet<>();

    private Market() {}

    /** Makes the tables once. A test undoes what it writes. */
    static synchronized void fill(Database database) {
        if (!FILLED.add(database)) {
            return;
        }
        boolean postgres = database.dialect() == Dialect.POSTGRESQL;
        String labels = "('NEW', 'PAID', 'DONE')";
        database.execute(postgres ? "create type mk_stage as enum " + labels : "");
        database.table(
                "mk_buyer",
                "id integer primary key, tenant integer not null, email varchar(40) not null unique, bio text not null",
                rows(1_000, n -> n + ", " + n % 2 + ", 'b" + n + "@x.org', '" + "b".repeat(n == 1 ? 5_000 : 9) + "'"));
        database.table(
                "mk_sale",
                "id integer primary key, tenant integer not null, buyer_id integer not null"
                        + (postgres ? " references mk_buyer" : "") + ", email varchar(40) not null, stage "
                        + (postgres ? "mk_stage" : database.isMySqlFamily() ? "enum" + labels : "varchar(9)")
                        + " not null, placed integer not null, shipped integer, total integer",
                rows(6_000, n -> {
                    int buyer = n % 6 == 0 ? 1 : 1 + n * 7 % 997;
                    return n + ", " + buyer % 2 + ", " + buyer + ", 'b" + buyer + "@x.org', '"
                            + (n > 5_980 ? "NEW" : n > 5_900 ? "PAID" : "DONE") + "', " + n / 12 + ", "
                            + (n % 9 == 0 ? null : n * 13 % 6_007) + ", 0";
                }));
        database.table(
                "mk_part",
                "id integer primary key, sale_id integer not null, product integer not null",
                rows(12_000, n -> n + ", " + (n + 1) / 2 + ", " + n * 11 % 2_003));
        database.table(
                "mk_like",
                "buyer_id integer not null, sale_id integer not null, primary key (buyer_id, sale_id)",
                rows(4_000, n -> (n <= 2_000 ? 1 : n % 499 + 2) + ", " + n));
        for (String index : List.of(
                "sale (buyer_id, placed, id)",
                "sale (email)",
                "sale (placed, id)",
                "sale (shipped, id)",
                "sale (stage, id)",
                "sale (tenant, placed, id)",
                "part (sale_id)",
                "part (product)",
                "like (sale_id)")) {
            database.execute("create index mk_" + index.replaceAll("\\W+", "_") + " on mk_" + index);
        }
        // Vacuum marks a page as visible to all only once its commits are on disk.
        database.execute(
                postgres ? "set synchronous_commit = on" : "",
                database.isMySqlFamily() ? "" : "create index mk_lower on mk_buyer (lower(email))");
        for (String table : List.of("mk_buyer", "mk_sale", "mk_part", "mk_like")) {
            database.execute(
                    (postgres ? "vacuum analyze " : database.isMySqlFamily() ? "analyze table " : "analyze ") + table);
        }
    }

    private static String[] rows(int count, IntFunction<String> row) {
        return IntStream.rangeClosed(1, count).mapToObj(row).toArray(String[]::new);
    }
}
