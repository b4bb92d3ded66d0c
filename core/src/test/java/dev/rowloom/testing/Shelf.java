package dev.rowloom.testing;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.enumOf;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Projection;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A small shop for searches: wares with a maker and labels, and reviews by readers. */
public final class Shelf {

    public enum Size {
        SMALL,
        MEDIUM,
        LARGE
    }

    public static final class Ware extends Table<Ware> {
        public final NumberExpr<Integer> id = primaryKey("id", INT);
        public final TextExpr name = column("name", STRING);
        public final TextExpr colour = column("colour", STRING.optional());
        public final Expr<Size> size = column("bulk", enumOf(Size.class));
        public final NumberExpr<Integer> price = column("price", INT);
        public final NumberExpr<Integer> makerId = column("maker_id", INT.optional());

        Ware() {
            super("ware", Ware::new);
        }

        public Maker maker() {
            return belongsTo("maker", Maker::new, maker -> maker.id.eq(makerId));
        }

        public Many<Review> reviews() {
            return hasMany("reviews", Review::new, review -> review.wareId.eq(id));
        }

        public Many<Maker> critics() {
            return hasManyThrough("critics", reviews(), Review::critic);
        }
    }

    public static final class Maker extends Table<Maker> {
        public final NumberExpr<Integer> id = primaryKey("id", INT);
        public final TextExpr name = column("name", STRING);

        Maker() {
            super("maker", Maker::new);
        }

        public Many<Ware> wares() {
            return hasMany("wares", Ware::new, ware -> ware.makerId.eq(id));
        }
    }

    public static final class Review extends Table<Review> {
        public final NumberExpr<Integer> id = primaryKey("id", INT);
        public final NumberExpr<Integer> wareId = column("ware_id", INT);
        public final NumberExpr<Integer> criticId = column("critic_id", INT.optional());
        public final NumberExpr<Integer> stars = column("stars", INT);
        public final TextExpr word = column("word", STRING.optional());

        Review() {
            super("ware_review", Review::new);
        }

        public Maker critic() {
            return belongsTo("critic", Maker::new, critic -> critic.id.eq(criticId));
        }
    }

    public record Brand(int id, String name) {}

    public record Verdict(int stars, @Nullable String word) {}

    public record Offer(
            int id,
            String name,
            @Nullable String colour,
            Size size,
            int price,
            @Nullable Brand maker,
            List<Verdict> reviews) {}

    public static final Ware WARE = new Ware();
    public static final Maker MAKER = new Maker();
    public static final Review REVIEW = new Review();

    public static final Projection<Offer> PLAIN_OFFER = WARE.into(Offer.class)
            .with("maker", WARE.maker().into(Brand.class))
            .with("reviews", WARE.reviews().list(review -> review.into(Verdict.class)));

    public static final Projection<Offer> OFFER = PLAIN_OFFER
            .searchableBy("id", "name", "maker.name", "reviews.word")
            .facetableBy("colour", "size", "price", "maker.name", "reviews.stars", "reviews.word");

    private static final Set<Database> FILLED = ConcurrentHashMap.newKeySet();

    private Shelf() {}

    /** Makes the tables once, since tests only read them. */
    public static QueryConnection shelf(Database database) {
        if (FILLED.add(database)) {
            database.table(
                    "maker",
                    "id integer primary key, name varchar(20) not null",
                    "1, 'Acme'",
                    "2, 'Éclair'",
                    "3, 'Idle'");
            database.table(
                    "ware",
                    "id integer primary key, name varchar(40) not null, colour varchar(20), bulk varchar(9) not null, price integer not null, maker_id integer",
                    "1, 'Red Kettle', 'red', 'LARGE', 30, 1",
                    "2, 'Blue Kettle', 'blue', 'SMALL', 20, 1",
                    "3, 'Teapot 100%', 'Red', 'SMALL', 20, 2",
                    "4, 'Mug_a', 'red', 'MEDIUM', 5, 2",
                    "5, 'Crème jug', null, 'LARGE', 20, null",
                    "60, 'Tray', 'réd', 'MEDIUM', 10, 1");
            database.table(
                    "ware_review",
                    "id integer primary key, ware_id integer not null, critic_id integer, stars integer not null, word varchar(20)",
                    "1, 1, 2, 5, 'loud'",
                    "2, 1, 2, 5, 'Loud'",
                    "3, 1, 3, 2, 'loud'",
                    "4, 2, 2, 5, 'quiet'",
                    "5, 3, null, 2, null",
                    "6, 60, 3, 1, 'loud'");
        }
        return database.db();
    }

    public static List<Integer> ids(SearchPage<Offer> page) {
        return page.map(Offer::id).items();
    }
}
