package dev.rowloom.benchmarks.shop;

import static org.jooq.impl.DSL.exists;
import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.multiset;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.select;
import static org.jooq.impl.DSL.selectCount;
import static org.jooq.impl.DSL.selectOne;
import static org.jooq.impl.DSL.table;

import java.time.LocalDateTime;
import java.util.List;
import javax.sql.DataSource;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Record;
import org.jooq.Record1;
import org.jooq.SQLDialect;
import org.jooq.Select;
import org.jooq.Table;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;

/** jOOQ, with {@code MULTISET} for lists. */
final class JooqShopper implements Shopper {

    private static final Table<Record> CUSTOMER = table(name("customer"));
    private static final Table<Record> ORDERS = table(name("orders"));
    private static final Table<Record> LINE = table(name("line"));
    private static final Field<Integer> CUSTOMER_ID = number("customer", "id");
    private static final Field<String> NAME = field(name("customer", "name"), String.class);
    private static final Field<Integer> ORDER_ID = number("orders", "id");
    private static final Field<Integer> BUYER = number("orders", "customer_id");
    private static final Field<LocalDateTime> PLACED_AT = field(name("orders", "placed_at"), LocalDateTime.class);
    private static final Field<LocalDateTime> SHIPPED_AT = field(name("orders", "shipped_at"), LocalDateTime.class);

    private final DSLContext db;

    JooqShopper(DataSource pool, boolean postgres) {
        System.setProperty("org.jooq.no-logo", "true");
        System.setProperty("org.jooq.no-tips", "true");
        db = DSL.using(
                pool,
                postgres ? SQLDialect.POSTGRES : SQLDialect.MYSQL,
                new Settings().withExecuteLogging(false).withFetchWarnings(false));
    }

    private static Field<Integer> number(String table, String column) {
        return field(name(table, column), Integer.class);
    }

    /** MySQL does not keep the order of a {@code MULTISET}, so the set-up compares values in any order. */
    private static Field<List<Integer>> list(Select<Record1<Integer>> ids) {
        return multiset(ids).convertFrom(rows -> rows.map(Record1::value1));
    }

    @Override
    public Object run(Call call) {
        var ofCustomer = select(ORDER_ID).from(ORDERS).where(BUYER.eq(CUSTOMER_ID));
        Field<Integer> review = number("review", "id");
        Select<?> query = switch (call) {
            case TWO_LISTS ->
                select(
                                list(ofCustomer.orderBy(ORDER_ID)),
                                list(select(review)
                                        .from(name("review"))
                                        .where(number("review", "customer_id").eq(CUSTOMER_ID))
                                        .orderBy(review)))
                        .from(CUSTOMER)
                        .where(CUSTOMER_ID.eq(2));
            case LONG_TEXT ->
                select(field(name("bio"), String.class), list(ofCustomer.orderBy(ORDER_ID)))
                        .from(CUSTOMER)
                        .where(CUSTOMER_ID.eq(2));
            case LATEST_THREE ->
                select(list(ofCustomer
                                .orderBy(PLACED_AT.desc(), ORDER_ID.desc())
                                .limit(3)))
                        .from(CUSTOMER)
                        .where(CUSTOMER_ID.le(20))
                        .orderBy(CUSTOMER_ID);
            case BY_RELATION ->
                select(ORDER_ID)
                        .from(ORDERS)
                        .join(CUSTOMER)
                        .on(CUSTOMER_ID.eq(BUYER))
                        .orderBy(NAME, ORDER_ID)
                        .limit(20);
            case NULLS_LAST ->
                select(ORDER_ID)
                        .from(ORDERS)
                        .orderBy(SHIPPED_AT.desc().nullsLast(), ORDER_ID.desc())
                        .limit(20);
            case IS_VALUE ->
                select(ORDER_ID)
                        .from(ORDERS)
                        .where(SHIPPED_AT.isNotDistinctFrom(SHIPPED))
                        .orderBy(ORDER_ID);
            case ENUM_BEFORE ->
                selectCount()
                        .from(ORDERS)
                        .where(field(name("status"), String.class).in(DSL.inline("NEW")));
            case SOME_IN_SOME ->
                select(CUSTOMER_ID)
                        .from(CUSTOMER)
                        .where(exists(ofCustomer.and(exists(selectOne()
                                .from(LINE)
                                .where(number("line", "order_id").eq(ORDER_ID))
                                .and(number("line", "product_id").eq(77))))))
                        .orderBy(CUSTOMER_ID);
            case DEEP_OFFSET ->
                select(
                                ORDER_ID,
                                NAME,
                                field(selectCount()
                                        .from(LINE)
                                        .where(number("line", "order_id").eq(ORDER_ID))))
                        .from(ORDERS)
                        .join(CUSTOMER)
                        .on(CUSTOMER_ID.eq(BUYER))
                        .orderBy(PLACED_AT, ORDER_ID)
                        .limit(20)
                        .offset(100_000);
            case UPDATE_BY_PATH, ADD_LINK -> throw new IllegalArgumentException(call + " is no read");
        };
        return db.fetch(query).map(Record::intoArray);
    }
}
