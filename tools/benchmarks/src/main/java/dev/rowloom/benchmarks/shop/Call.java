package dev.rowloom.benchmarks.shop;

import java.util.List;

/** What is asked of the shop, with an expert's SQL for it. */
enum Call {
    TWO_LISTS(
            "Two lists side by side",
            "select id from orders where customer_id = 2 order by id",
            "select id from review where customer_id = 2 order by id"),
    LONG_TEXT(
            "20 kB of text beside a list",
            "select bio from customer where id = 2",
            "select id from orders where customer_id = 2 order by id"),
    LATEST_THREE(
            "Latest three of 20 large parents",
            "select o.id from customer c cross join lateral (select id, placed_at from orders where customer_id = c.id"
                    + " order by customer_id desc, placed_at desc, id desc limit 3) o where c.id <= 20 order by c.id, o.placed_at desc"),
    BY_RELATION(
            "Sort by a relation's column",
            "select o.id from customer c join orders o on o.customer_id = c.id order by c.name, o.id limit 20"),
    NULLS_LAST(
            "Descending, nulls last",
            "select id from orders where shipped_at is not null order by shipped_at desc, id desc limit 20"),
    IS_VALUE(
            "Equal, where null is a value",
            "select id from orders where shipped_at = timestamp '2020-01-01 00:32:00' order by id"),
    ENUM_BEFORE("An enum before a constant", "select count(*) from orders where status = 'NEW'"),
    SOME_IN_SOME(
            "`some` inside `some`",
            "select id from customer where id in (select customer_id from orders where id in (select order_id from line where product_id = 77)) order by id"),
    DEEP_OFFSET(
            "Offset 100,000, with a count and a path",
            "select o.id, c.name, (select count(*) from line where order_id = o.id) from (select id from orders order by placed_at, id limit 20 offset 100000) k"
                    + " join orders o on o.id = k.id join customer c on c.id = o.customer_id order by o.placed_at, o.id"),
    UPDATE_BY_PATH(
            "Update through a relation",
            "update orders set total = 1 where customer_id = (select id from customer where email = 'c5000@example.com')"),
    ADD_LINK("One more link beside 10,000", "insert into wish values (1, 400000)");

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // from List.of
    final List<String> expert;

    Call(String label, String... expert) {
        this.label = label;
        this.expert = List.of(expert);
    }

    boolean writes() {
        return this == UPDATE_BY_PATH || this == ADD_LINK;
    }
}
