package dev.rowloom.benchmarks.shop;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.nativeEnumOf;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Update;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.time.LocalDateTime;
import java.util.List;

/** Rowloom, which builds its query on every call. */
record RowloomShopper(QueryConnection db) implements Shopper {

    enum Status {
        NEW,
        PAID,
        DONE
    }

    private static final class Customer extends Table<Customer> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr email = column("email", STRING);
        final TextExpr name = column("name", STRING);
        final TextExpr bio = column("bio", STRING);

        Customer() {
            super("customer", Customer::new);
        }

        Many<Order> orders() {
            return hasMany("orders", Order::new, order -> order.customerId.eq(id));
        }

        Many<Review> reviews() {
            return hasMany("reviews", Review::new, review -> review.customerId.eq(id));
        }

        Many<Order> wishes() {
            return hasManyThrough("wishes", hasMany("links", Wish::new, wish -> wish.customerId.eq(id)), Wish::order);
        }
    }

    private static final class Order extends Table<Order> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> customerId = column("customer_id", INT);
        final Expr<Status> status = column("status", nativeEnumOf("status", Status.class));
        final TimeExpr<LocalDateTime> placedAt = column("placed_at", LOCAL_DATE_TIME);
        final TimeExpr<LocalDateTime> shippedAt = column("shipped_at", LOCAL_DATE_TIME.optional());
        final NumberExpr<Integer> total = column("total", INT);

        Order() {
            super("orders", Order::new);
        }

        Customer customer() {
            return belongsTo("customer", Customer::new, customer -> customer.id.eq(customerId));
        }

        Many<Line> lines() {
            return hasMany("lines", Line::new, line -> line.orderId.eq(id));
        }
    }

    private static final class Line extends Table<Line> {
        final NumberExpr<Integer> orderId = column("order_id", INT);
        final NumberExpr<Integer> productId = column("product_id", INT);

        Line() {
            super("line", Line::new);
        }
    }

    private static final class Review extends Table<Review> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> customerId = column("customer_id", INT);

        Review() {
            super("review", Review::new);
        }
    }

    private static final class Wish extends Table<Wish> {
        final NumberExpr<Integer> customerId = primaryKey("customer_id", INT);
        final NumberExpr<Integer> orderId = primaryKey("order_id", INT);

        Wish() {
            super("wish", Wish::new);
        }

        Order order() {
            return belongsTo("order", Order::new, order -> order.id.eq(orderId));
        }
    }

    private static final class Undo extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final long rows;

        Undo(long rows) {
            super(null, null, false, false);
            this.rows = rows;
        }
    }

    private static final Customer CUSTOMER = new Customer();
    private static final Order ORDER = new Order();

    @Override
    public Object run(Call call) {
        From customers = db.selectFrom(CUSTOMER);
        From orders = db.selectFrom(ORDER);
        return switch (call) {
            case TWO_LISTS ->
                customers
                        .where(CUSTOMER.id.eq(2))
                        .select(fields().with("orders", CUSTOMER.orders().list(order -> order.id))
                                .with("reviews", CUSTOMER.reviews().list(review -> review.id)))
                        .executeSelectMany();
            case LONG_TEXT ->
                customers
                        .where(CUSTOMER.id.eq(2))
                        .select(fields().with("bio", CUSTOMER.bio)
                                .with("orders", CUSTOMER.orders().list(order -> order.id)))
                        .executeSelectMany();
            case LATEST_THREE ->
                customers
                        .where(CUSTOMER.id.le(20))
                        .select(CUSTOMER.orders()
                                .orderBy(order -> order.placedAt.desc())
                                .limit(3)
                                .list(order -> order.id))
                        .orderBy(CUSTOMER.id.asc())
                        .executeSelectMany();
            case BY_RELATION ->
                orders.select(ORDER.id)
                        .orderBy(ORDER.customer().name.asc(), ORDER.id.asc())
                        .limit(20)
                        .executeSelectMany();
            case NULLS_LAST ->
                orders.select(ORDER.id)
                        .orderBy(ORDER.shippedAt.desc().nullsLast(), ORDER.id.desc())
                        .limit(20)
                        .executeSelectMany();
            case IS_VALUE ->
                orders.where(ORDER.shippedAt.is(SHIPPED))
                        .select(ORDER.id)
                        .orderBy(ORDER.id.asc())
                        .executeSelectMany();
            case ENUM_BEFORE ->
                orders.where(ORDER.status.lt(Status.PAID)).select(countAll()).executeSelectMany();
            case SOME_IN_SOME ->
                customers
                        .where(CUSTOMER.orders().some(order -> order.lines().some(line -> line.productId.eq(77))))
                        .select(CUSTOMER.id)
                        .orderBy(CUSTOMER.id.asc())
                        .executeSelectMany();
            case DEEP_OFFSET ->
                orders.select(fields().with("id", ORDER.id)
                                .with("buyer", ORDER.customer().name)
                                .with("lines", ORDER.lines().count()))
                        .orderBy(ORDER.placedAt.asc(), ORDER.id.asc())
                        .limit(20)
                        .offset(100_000)
                        .executeSelectMany();
            case UPDATE_BY_PATH ->
                undone(db.update(ORDER)
                        .set(ORDER.total, 1)
                        .where(ORDER.customer().email.eq("c5000@example.com")));
            case ADD_LINK ->
                undone(db.update(CUSTOMER)
                        .where(CUSTOMER.id.eq(1))
                        .with(CUSTOMER.wishes().linksBy(order -> order.id).add(List.of(400_000))));
        };
    }

    private long undone(Update update) {
        try {
            return db.<Long>transaction(() -> {
                throw new Undo(update.executeUpdate());
            });
        } catch (Undo undo) {
            return undo.rows;
        }
    }
}
