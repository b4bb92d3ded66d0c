package dev.rowloom.behaviour.save;

import static dev.rowloom.Dsl.row;
import static dev.rowloom.behaviour.save.SaveTest.assertInvalid;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.DatabaseException;
import dev.rowloom.FailureKind;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.JsonExpr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Save;
import dev.rowloom.table.Many;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Table;
import dev.rowloom.table.WriteRule;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Saves of rows with assigned, composite and text keys, of tenants, of trees and of documents. */
class SaveKeysTest {

    static final class Orders extends Table<Orders> {
        final TextExpr tenant = primaryKey("tenant", STRING);
        final TextExpr code = primaryKey("code", STRING);
        final NumberExpr<Integer> clientId = column("client_id", INT.optional());
        final TextExpr city = column("city", STRING.optional());
        final TextExpr street = column("street", STRING.optional());

        Orders() {
            super("sk_order", Orders::new);
        }

        Clients client() {
            return belongsTo(
                    "client", Clients::new, client -> client.tenant.eq(tenant).and(client.id.eq(clientId)));
        }

        Many<Lines> lines() {
            return hasMany("lines", Lines::new, line -> line.tenant.eq(tenant).and(line.orderCode.eq(code)));
        }
    }

    static final class Clients extends Table<Clients> {
        final TextExpr tenant = primaryKey("tenant", STRING);
        final NumberExpr<Integer> id = primaryKey("id", INT);

        Clients() {
            super("sk_client", Clients::new);
        }
    }

    static final class Lines extends Table<Lines> {
        final TextExpr tenant = primaryKey("tenant", STRING);
        final TextExpr orderCode = primaryKey("order_code", STRING);
        final TextExpr item = primaryKey("item", STRING);
        final NumberExpr<BigDecimal> price = column("price", DECIMAL);
        final NumberExpr<Long> version = column("version", BIGINT);

        Lines() {
            super("sk_line", Lines::new);
        }
    }

    record Client(int id) {}

    record Place(String city, String street) {}

    record Line(String item, BigDecimal price, Long version) {
        Line(String item, int price) {
            this(item, BigDecimal.valueOf(price), 0L);
        }
    }

    record Order(String code, Client client, Place place, List<Line> lines) {
        Order(String code, Line... lines) {
            this(code, new Client(1), null, List.of(lines));
        }
    }

    private static final Orders ORDER = new Orders();
    private static final Lines LINE = new Lines();
    private static final Projection<Order> ORDER_VIEW = ORDER.into(Order.class)
            .with("client", ORDER.client().into(Client.class))
            .with(
                    "place",
                    row(ORDER.city.asRequiredInOptionalObject(), ORDER.street).to(Place::new))
            .with("lines", ORDER.lines().list(line -> line.into(Line.class)));
    private static final String LINES = "select tenant, order_code, item, version from sk_line order by 1, 2, 3";

    private String tenant = "a";

    private QueryConnection orders(Database database) {
        database.table(
                "sk_client", "tenant varchar(9), id integer, primary key (tenant, id)", "'a', 1", "'b', 1", "'b', 2");
        database.table(
                "sk_order",
                "tenant varchar(9), code varchar(9), client_id integer, city varchar(9), street varchar(9), primary key (tenant, code)");
        database.table(
                "sk_line",
                "tenant varchar(9), order_code varchar(9), item varchar(9), price decimal(8, 2) not null,"
                        + " version bigint not null, unshown integer, primary key (tenant, order_code, item)");
        return database.builder()
                .rowFilter(RowFilter.tenantByColumn(() -> tenant, "tenant", STRING))
                .writeRule(WriteRule.version(LINE.version))
                .build();
    }

    @OnEveryEngine
    void anAssignedKeyInsertsOrUpdatesWithinItsTenant(Database database) {
        Save<Order> save = orders(database).saveInto(ORDER, ORDER_VIEW);
        List<Order> both =
                List.of(new Order("o1", new Line("pen", 1), new Line("ink", 2)), new Order("o2", new Line("pen", 3)));
        save.executeSaveAll(both);
        tenant = "b";
        save.executeSaveAll(both);
        save.executeSaveAll(
                List.of(new Order("o1", new Line("pen", 1), new Line("pad", 4)), new Order("o2", new Line("pen", 5))));
        assertThatThrownBy(() -> save.executeSave(both.get(1))).isInstanceOf(AffectedRowsException.class);
        tenant = "a";
        assertThatThrownBy(() -> save.executeSave(new Order("o1", new Client(2), null, List.of())))
                .isInstanceOfSatisfying(
                        DatabaseException.class, e -> assertThat(e.kind()).isEqualTo(FailureKind.FOREIGN_KEY));
        assertThat(save.executeSave(new Order("o2", null, null, both.get(1).lines()))
                        .client())
                .isNull();

        assertThat(database.rows(LINES))
                .containsExactly("a o1 ink 0", "a o1 pen 0", "a o2 pen 0", "b o1 pad 0", "b o1 pen 0", "b o2 pen 1");
    }

    @OnEveryEngine
    void manyCompositeKeysGoInParts(Database database) {
        Save<Order> save = orders(database).saveInto(ORDER, ORDER_VIEW);
        IntFunction<List<Order>> orders = round -> IntStream.range(0, 30)
                .mapToObj(o -> new Order(
                        "o" + o,
                        IntStream.range(20 * round, 20 * round + 40)
                                .mapToObj(l -> new Line("i" + o + "." + l, round))
                                .toArray(Line[]::new)))
                .toList();
        save.executeSaveAll(orders.apply(0));
        save.executeSaveAll(orders.apply(1));
        assertThat(database.rows("select version, count(*) from sk_line where price = 1 group by version order by 1"))
                .containsExactly("0 600", "1 600");
        assertThat(database.rows("select item from sk_line where price <> 1")).isEmpty();
    }

    @OnEveryEngine
    void aNullObjectClearsItsColumnsUnlessItWasReadAsNull(Database database) {
        Save<Order> save = orders(database).saveInto(ORDER, ORDER_VIEW);
        save.executeSaveAll(List.of(
                new Order("o1", null, new Place("Oslo", "Main"), List.of()),
                new Order("o2", null, new Place(null, "Side"), List.of())));
        save.executeSaveAll(List.of(new Order("o1"), new Order("o2")));
        assertThat(database.rows("select city, street from sk_order order by code"))
                .containsExactly("null null", "null Side");
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void keysAreComparedAsTheDatabaseDoes(Database database) {
        Save<Order> save = orders(database).saveInto(ORDER, ORDER_VIEW);
        save.executeSaveAll(List.of(new Order("o1", new Line("pen", 1)), new Order("o2", new Line("ink", 1))));
        database.execute("update sk_line set unshown = 7, order_code = upper(order_code)");
        save.executeSaveAll(List.of(new Order("O1", new Line("PEN", 2)), new Order("o2", new Line("ink", 1))));
        assertThat(database.rows("select item, unshown, version from sk_line order by item"))
                .containsExactly("ink 7 0", "pen 7 1");
    }

    static final class Nodes extends Table<Nodes> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final NumberExpr<Integer> parentId = column("parent_id", INT.optional());
        final TextExpr name = column("name", STRING);

        Nodes() {
            super("sk_node", Nodes::new);
        }

        Many<Nodes> children() {
            return hasMany("children", Nodes::new, child -> child.parentId.eq(id));
        }
    }

    record Tree(int id, String name, List<Branch> children) {}

    record Branch(int id, String name, List<Leaf> children) {}

    record Leaf(int id, String name) {}

    @OnEveryEngine
    void aRowOfATreeMovesBetweenDepthsAndKeepsWhatIsOutOfSight(Database database) {
        database.table("sk_node", "id $serial primary key, parent_id integer, name varchar(9) not null");
        database.execute(
                "insert into sk_node (parent_id, name) values (null, 'root'), (1, 'a'), (2, 'b'), (3, 'deep'), (1, 'c')");
        Nodes node = new Nodes();
        Projection<Tree> view = node.into(Tree.class)
                .with(
                        "children",
                        node.children()
                                .list(branch -> branch.into(Branch.class)
                                        .with("children", branch.children().list(leaf -> leaf.into(Leaf.class)))));
        database.db()
                .saveInto(node, view)
                .executeSave(new Tree(
                        1, "root", List.of(new Branch(3, "b", List.of(new Leaf(2, "a"), new Leaf(0, "new"))))));

        assertThat(database.rows("select name, parent_id from sk_node order by name"))
                .containsExactly("a 3", "b 1", "deep 3", "new 3", "root null");
    }

    static final class Things extends Table<Things> {
        final Expr<UUID> id = primaryKey("id", UUID_TYPE);
        final NumberExpr<Integer> version = column("version", INT);
        final JsonExpr settings = column("settings", JSON.optional());
        final Expr<byte[]> icon = column("icon", BYTES.optional());
        final TimeExpr<Instant> seen = column("seen", INSTANT.optional());

        Things() {
            super("sk_thing", Things::new);
        }
    }

    @OnEveryEngine
    void valuesOfEachKindAreSeenToBeUnchangedAndADocumentIsMerged(Database database) {
        database.table(
                "sk_thing",
                "id $uuid primary key, version integer not null, settings $json, icon $bytes, seen $instant");
        Things thing = new Things();
        QueryConnection db =
                database.builder().writeRule(WriteRule.version(thing.version)).build();
        Save<Map<String, Object>> save = db.saveInto(thing, thing.allColumns());
        Map<String, Object> saved = save.executeSave(Map.of(
                "id",
                UUID.randomUUID(),
                "version",
                9,
                "settings",
                "{\"a\":{\"b\":1,\"c\":2},\"d\":3}",
                "icon",
                new byte[] {1},
                "seen",
                Instant.now()));
        assertThat(save.executeSave(saved)).containsEntry("version", 0);

        Save<Map<String, Object>> patch = db.saveInto(thing, thing.allColumns().writable("settings", "seen"))
                .where(thing.version.ge(0));
        Map<String, Object> patched = patch.executePatch(
                "{\"settings\": {\"a\": {\"b\": null}, \"e\": [1]}, \"seen\": \"2020-01-01T00:00:00Z\"}");
        assertThat(patched.get("settings").toString().replace(" ", ""))
                .isEqualTo("{\"a\":{\"c\":2},\"d\":3,\"e\":[1]}");
        assertThat(patched)
                .containsEntry("seen", Instant.parse("2020-01-01T00:00:00Z"))
                .containsEntry("version", 1);
        assertInvalid(() -> patch.executePatch("{\"seen\": \"yesterday\"}"), "seen", "date and time");
    }
}
