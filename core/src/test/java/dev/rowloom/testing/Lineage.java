package dev.rowloom.testing;

import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;

import dev.rowloom.QueryConnection;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;

/** Five items whose {@code a} names a parent: one is its own, and two have neither parent nor child. */
public final class Lineage {
    private Lineage() {}

    public static QueryConnection filled(Database database) {
        return items(
                database, "0, 'n', null, -1", "1, 'o', 1, 3", "2, 'p', 1, 1", "3, 'q', 2, 1", "5, 'r', null, null");
    }

    public static Many<Item> below(Item item) {
        return Relations.hasMany(item, "below", ITEM, child -> child.a.eq(item.id));
    }
}
