package dev.rowloom.behaviour.schema;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowCountException;
import dev.rowloom.RowMappingException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Fields;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.OneValue;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What a connection learns from the catalog, when it does, and what it makes of that. */
class SchemaKnowledgeTest {

    static final class Owner extends Table<Owner> {
        final NumberExpr<Integer> id = primaryKey("id", INT);

        Owner() {
            super("sk_owner", Owner::new);
        }

        Card card() {
            return hasOne("card", Card::new, card -> card.ownerId.eq(id));
        }

        Card goldCard() {
            return hasOne("goldCard", Card::new, card -> card.ownerId.eq(id).and(card.name.eq("gold")));
        }

        Many<Card> cards() {
            return hasMany("cards", Card::new, card -> card.ownerId.eq(id));
        }
    }

    static final class Card extends Table<Card> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> ownerId = column("owner_id", INT);
        final TextExpr name = column("name", STRING);

        Card() {
            super("sk_card", Card::new);
        }

        Owner owner() {
            return belongsTo("owner", Owner::new, owner -> owner.id.eq(ownerId));
        }
    }

    private static final Owner OWNER = new Owner();
    private static final Card CARD = new Card();

    private static void create(Database database, String... cards) {
        database.table("sk_owner", "id integer not null primary key", "1", "2", "3");
        database.table("sk_card", "id integer not null primary key, owner_id integer not null, name varchar(9)", cards);
    }

    private static List<String> cardNames(QueryConnection db, Card card) {
        return db.selectFrom(OWNER).select(card.name).orderBy(OWNER.id.asc()).executeSelectMany();
    }

    private static long upsert(QueryConnection db, int id) {
        return db.insertInto(CARD)
                .set(CARD.id, id)
                .set(CARD.ownerId, 1)
                .set(CARD.name, "gold")
                .onConflict(CARD.name)
                .doNothing()
                .executeInsert();
    }

    /** Returns a data source that notes the SQL which is prepared on it, and fails that which the test picks. */
    private static DataSource watched(Supplier<DataSource> target, List<String> prepared, Predicate<String> fails) {
        return proxy(DataSource.class, (self, getConnection, none) -> {
            Object result = getConnection.invoke(target.get(), none);
            return !(result instanceof Connection real)
                    ? result
                    : proxy(Connection.class, (connection, method, arguments) -> {
                        if (method.getName().equals("prepareStatement")) {
                            prepared.add((String) arguments[0]);
                            if (fails.test((String) arguments[0])) {
                                arguments[0] = "select no_such_function() from (" + arguments[0] + ") broken";
                            }
                        }
                        try {
                            return method.getName().equals("equals")
                                    ? connection == arguments[0]
                                    : method.invoke(real, arguments);
                        } catch (InvocationTargetException e) {
                            throw e.getCause();
                        }
                    });
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    @OnEveryEngine
    void aToOneThatNoUniqueIndexBacksIsReadUntilItHasTwoRows(Database database) {
        for (String index : List.of("", "create index sk_card_owner on sk_card (owner_id)")) {
            create(database, "1, 1, 'gold'", "2, 2, 'plain'");
            database.execute(index);
            QueryConnection db = database.builder().build();
            var inList = db.selectFrom(OWNER)
                    .where(OWNER.id.eq(1))
                    .select(OWNER.cards().list(card -> card.owner().card().name));

            assertThat(cardNames(db, OWNER.card())).containsExactly("gold", "plain", null);
            assertThat(inList.executeSelectOne()).containsExactly("gold");
            var right = db.selectFrom(OWNER).rightJoin(OWNER.card()).select(OWNER.id);
            var full = db.selectFrom(OWNER).fullJoin(OWNER.card()).select(OWNER.card().name);
            assertThat(right.executeSelectMany()).containsExactlyInAnyOrder(1, 2);
            assertThat(full.executeSelectMany()).containsExactlyInAnyOrder("gold", "plain", null);

            database.execute("insert into sk_card values (3, 1, 'plain')");

            for (ThrowingCallable query : List.<ThrowingCallable>of(
                    () -> cardNames(db, OWNER.card()),
                    inList::executeSelectOne,
                    right::executeSelectMany,
                    full::executeSelectMany)) {
                assertThatThrownBy(query)
                        .isInstanceOf(RowCountException.class)
                        .hasMessageContainingAll("card", "unique index", "hasMany");
            }
            assertThat(cardNames(db, OWNER.goldCard())).containsExactly("gold", null, null);
        }
    }

    @OnEveryEngine
    void aToOneThatAUniqueIndexBacksIsAPlainJoin(Database database, QueryConnection db) {
        create(database);
        database.execute("create unique index sk_card_owner on sk_card (owner_id)");
        var plain =
                QueryConnection.offline(database.dialect()).selectFrom(OWNER).select(OWNER.card().id);

        assertThat(db.selectFrom(OWNER).select(OWNER.card().id).toSql()).isEqualTo(plain.toSql());
    }

    @OnEveryEngine
    void anUpsertNeedsAUniqueIndexAndRunsOnceThereIsOne(Database database, QueryConnection db) {
        create(database);

        assertRefused(() -> upsert(db, 1), "sk_card.name", "no unique index");
        database.execute("create unique index sk_card_name on sk_card (name)");

        assertThat(List.of(upsert(db, 1), upsert(db, 2))).containsExactly(1L, 0L);
    }

    @OnEveryEngine
    void aNullInARequiredColumnNeverShortensAWalk(Database database, QueryConnection db) {
        var t = OneValue.create(database, "sk_walk", INT, "integer", "2", "null", "1", "null", "3");
        QueryConnection sealed =
                database.builder().cursorSecret("a secret for the cursors").build();

        for (SortKey order : List.of(t.value.asc(), t.value.desc())) {
            assertThatThrownBy(() -> t.walk(db, order, 1)).isInstanceOf(RowMappingException.class);
            List<Integer> seen = new ArrayList<>();
            String cursor = null;
            do {
                CursorPage<Integer> page =
                        sealed.selectFrom(t).select(t.id).orderBy(order).executeSelectAfter(cursor, 2);
                seen.addAll(page.items());
                cursor = page.next().orElse(null);
            } while (cursor != null);
            assertThat(seen).containsExactlyInAnyOrder(1, 2, 3, 4, 5);
        }
    }

    @OnEveryEngine
    void aNullInARequiredColumnNeverHidesAnObject(Database database, QueryConnection db) {
        create(database, "1, 1, 'gold'", "2, 2, null");
        var joined = db.selectFrom(OWNER).leftJoin(CARD).on(CARD.ownerId.eq(OWNER.id));
        var inner = subSelectFrom(OWNER)
                .leftJoin(CARD)
                .on(CARD.ownerId.eq(OWNER.id))
                .select(fields().with("id", OWNER.id).with("name", CARD.name))
                .asTable("i");
        var outer = subSelectFrom(inner)
                .select(fields().with("id", inner.get(OWNER.id)).with("name", inner.get(CARD.name)))
                .asTable("o");
        var names = subSelectFrom(CARD)
                .select(fields().with("name", CARD.name).with("owner", CARD.ownerId))
                .asTable("n");
        List<IntFunction<Select<Map<String, Object>>>> queries = List.of(
                id -> db.selectFrom(OWNER).where(OWNER.id.eq(id)).select(named(OWNER.card().name)),
                id -> joined.where(OWNER.id.eq(id)).select(named(CARD.name)),
                id -> joined.where(OWNER.id.eq(id)).select(named(CARD.name.toLowerCase())),
                id -> joined.where(OWNER.id.eq(id)).groupBy(CARD.name).select(named(CARD.name)),
                id -> db.selectFrom(inner).where(inner.get(OWNER.id).eq(id)).select(named(inner.get(CARD.name))),
                id -> db.selectFrom(outer)
                        .where(outer.get(inner.get(OWNER.id)).eq(id))
                        .select(named(outer.get(inner.get(CARD.name)))),
                id -> db.selectFrom(OWNER)
                        .leftJoin(names)
                        .on(names.get(CARD.ownerId).between(OWNER.id, OWNER.id))
                        .where(OWNER.id.eq(id))
                        .select(named(names.get(CARD.name))));

        for (IntFunction<Select<Map<String, Object>>> query : queries) {
            assertThat(query.apply(1).executeSelectOne()).containsEntry("card", Map.of("name", "gold"));
            assertThat(query.apply(3).executeSelectOne()).containsEntry("card", null);
            assertThatThrownBy(query.apply(2)::executeSelectOne)
                    .isInstanceOf(RowMappingException.class)
                    .hasMessageContaining("card.name");
        }
    }

    private static Fields named(Expr<String> name) {
        return fields().with("card", fields().with("name", name));
    }

    @OnEveryEngine
    void theCatalogIsReadOnceAndNoListenerSeesIt(Database database) {
        create(database, "1, 1, 'gold'");
        List<String> prepared = new ArrayList<>();
        List<String> heard = new ArrayList<>();
        QueryConnection db = QueryConnection.builder(watched(database::pool, prepared, sql -> false))
                .listener(execution -> outcome -> heard.add(execution.sql().text()))
                .build();

        cardNames(db, OWNER.card());
        assertThat(prepared).hasSizeGreaterThan(1);
        prepared.clear();
        cardNames(db, OWNER.card());
        cardNames(db, OWNER.goldCard());

        assertThat(heard).hasSize(3).endsWith(prepared.get(0), prepared.get(1));
        assertThat(prepared).hasSize(2);
    }

    @OnEveryEngine
    void aReadThatFailsIsNotKeptAndLeavesTheTransactionAlive(Database database) {
        create(database);
        AtomicBoolean broken = new AtomicBoolean(true);
        QueryConnection db = QueryConnection.of(
                watched(database::pool, new ArrayList<>(), sql -> broken.get() && !sql.contains("sk_card")));

        db.transaction(() -> {
            db.insertInto(CARD)
                    .set(CARD.id, 1)
                    .set(CARD.ownerId, 1)
                    .set(CARD.name, "gold")
                    .executeInsert();
            assertThat(cardNames(db, OWNER.card())).containsExactly("gold", null, null);
        });
        broken.set(false);

        assertThat(database.rows("select name from sk_card")).containsExactly("gold");
        assertRefused(() -> upsert(db, 2), "no unique index");
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MYSQL, Dialect.MARIADB, Dialect.H2})
    void eachSchemaBehindOneDataSourceHasItsOwnFacts(Database database) {
        String other = "sk_other_" + Long.toHexString(System.nanoTime());
        create(database);
        database.execute(
                "create unique index sk_card_name on sk_card (name)",
                "create schema " + other,
                "create table " + other
                        + ".sk_card (id integer not null primary key, owner_id integer not null, name varchar(9))");
        try (HikariDataSource second = database.newPool(true)) {
            if (database.isMySqlFamily()) {
                second.setCatalog(other);
            } else {
                second.setConnectionInitSql(
                        database.dialect() == Dialect.H2 ? "set schema " + other : "set search_path = " + other);
            }
            AtomicReference<DataSource> current = new AtomicReference<>();
            QueryConnection db = QueryConnection.of(watched(current::get, new ArrayList<>(), sql -> false));

            for (int round = 1; round <= 3; round++) {
                current.set(database.pool());
                assertThat(upsert(db, round)).isEqualTo(round == 1 ? 1 : 0);
                current.set(second);
                assertRefused(() -> upsert(db, 9), "no unique index");
            }
            assertThat(database.rows("select id from " + other + ".sk_card")).isEmpty();
        } finally {
            database.execute("drop table " + other + ".sk_card", "drop schema " + other);
        }
    }

    @OnEveryEngine
    void aFailureThatAMigrationExplainsHasTheTableReadAgain(Database database, QueryConnection db) {
        var t = OneValue.create(database, "sk_migrated", INT, "integer not null", "1");

        assertThat(t.walk(db, t.value.asc(), 1)).containsExactly(1);

        OneValue.create(database, "sk_migrated", INT, "integer", "1", "2", "null");
        assertThatThrownBy(() -> t.values(db)).isInstanceOf(RowMappingException.class);

        for (SortKey order : List.of(t.value.asc(), t.value.desc())) {
            assertThatThrownBy(() -> t.walk(db, order, 1)).isInstanceOf(RowMappingException.class);
        }
    }

    @OnEveryEngine(Dialect.SQLITE)
    void theFirstWriteOfATransactionStillWaitsForAnotherWriter(Database database, QueryConnection db) throws Exception {
        create(database);
        try (Connection other = database.pool().getConnection();
                Statement statement = other.createStatement()) {
            other.setAutoCommit(false);
            statement.execute("insert into sk_owner values (4)");
            CompletableFuture<Long> write = CompletableFuture.supplyAsync(() ->
                    db.transaction(() -> db.insertInto(OWNER).set(OWNER.id, 5).executeInsert()));

            assertThatThrownBy(() -> write.get(300, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
            other.commit();

            assertThat(write.get()).isEqualTo(1);
        }
    }
}
