package dev.rowloom.testing;

import static dev.rowloom.expr.SqlTypes.INT;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/** One shape of table under several declarations, for tests that make up queries. Ids are unique, declared or not. */
public final class Thing extends Table<Thing> {

    /** How the table declares its key. */
    public enum Key {
        SINGLE,
        COMPOSITE,
        NONE
    }

    /** A row, as the tests' own model of a query sees it. */
    public record Row(int id, Integer owner, Integer v) {}

    public static final Thing THING = new Thing("thing", Key.SINGLE);

    public final Key key;
    public final NumberExpr<Integer> id;
    public final NumberExpr<Integer> owner;
    public final NumberExpr<Integer> v;

    public Thing(String name, Key key) {
        super(name, () -> new Thing(name, key));
        this.key = key;
        if (key == Key.COMPOSITE) {
            primaryKey("half", INT);
        }
        this.id = key == Key.NONE ? column("id", INT.optional()) : primaryKey("id", INT);
        this.owner = column("owner_id", INT.optional());
        this.v = column("v", INT.optional());
    }

    public Thing up() {
        return belongsTo("up", () -> new Thing("thing", Key.SINGLE), up -> up.id.eq(owner));
    }

    public Many<Thing> owned(Key declared) {
        return hasMany("owned" + declared, () -> new Thing("thing", declared), thing -> thing.owner.eq(id));
    }

    /** Through links from owner_id to v, whose key is those two. */
    public Many<Thing> paired() {
        return hasManyThrough("paired", hasMany("pairs", Pair::new, pair -> pair.from.eq(id)), Pair::target);
    }

    /** Through links from owner_id to v, which can repeat. */
    public Many<Thing> linked(Key declared) {
        Many<Thing> links = hasMany("links", () -> new Thing("thing_link", declared), link -> link.owner.eq(id));
        return hasManyThrough("linked" + declared, links, Thing::target);
    }

    private Thing target() {
        return belongsTo("target", () -> new Thing("thing", Key.SINGLE), target -> target.id.eq(v));
    }

    private static final class Pair extends Table<Pair> {
        final NumberExpr<Integer> from = primaryKey("owner_id", INT);
        final NumberExpr<Integer> to = primaryKey("v", INT);

        Pair() {
            super("thing_pair", Pair::new);
        }

        Thing target() {
            return belongsTo("target", () -> new Thing("thing", Key.SINGLE), target -> target.id.eq(to));
        }
    }

    /** Random rows, which are also in the database. Some owners and targets do not exist. */
    public record World(List<Row> things, List<Row> links) {

        public static World create(Database database, Random random, int size) {
            List<Row> things = new ArrayList<>();
            List<Row> links = new ArrayList<>();
            for (int id = 1; id <= size; id++) {
                Integer owner = random.nextInt(8) == 0 ? null : random.nextInt(size / 2);
                things.add(new Row(id, owner, random.nextInt(4) == 0 ? null : random.nextInt(4)));
            }
            for (int id = 1; id <= 2 * size; id++) {
                links.add(new Row(id, random.nextInt(size / 2), random.nextInt(size / 2 + 2)));
            }
            String columns = "id integer primary key, half integer, owner_id integer, v integer";
            database.table("thing", columns, sql(things));
            database.table("thing_link", columns, sql(links));
            database.table("thing_pair", "owner_id integer, v integer, primary key (owner_id, v)");
            database.execute("insert into thing_pair select distinct owner_id, v from thing_link");
            if (database.dialect() == Dialect.POSTGRESQL) {
                database.execute("analyze thing, thing_link, thing_pair"); // or it spends its time compiling
            }
            return new World(things, links);
        }

        private static String[] sql(List<Row> rows) {
            return rows.stream()
                    .map(row -> row.id + ", " + row.id % 2 + ", " + row.owner + ", " + row.v)
                    .toArray(String[]::new);
        }

        public Row byId(Integer id) {
            return things.stream()
                    .filter(row -> Objects.equals(row.id, id))
                    .findFirst()
                    .orElse(null);
        }

        public List<Row> ownedBy(Row owner) {
            return things.stream()
                    .filter(row -> owner != null && Objects.equals(row.owner, owner.id))
                    .toList();
        }

        public List<Row> linkedFrom(Row owner) {
            return things.stream()
                    .filter(row -> owner != null
                            && links.stream().anyMatch(link -> link.owner == owner.id && link.v == row.id))
                    .toList();
        }
    }
}
