package dev.rowloom.behaviour.type;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.excluded;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.jsonOf;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.DocumentExpr;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.GenericType;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Addresses;
import dev.rowloom.testing.Addresses.Address;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** JSON columns that Java sees as objects. On PostgreSQL each test runs on {@code json} and on {@code jsonb}. */
class DocumentTest {

    static final class Person extends Table<Person> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> parentId = column("parent_id", INT.optional());
        final DocumentExpr<Address> home = column("home", jsonOf(Address.class).optional());
        final DocumentExpr<List<Address>> past =
                column("past", jsonOf(new GenericType<List<Address>>() {}).optional());

        Person() {
            super("doc_person", Person::new);
        }

        Many<Person> kids() {
            return hasMany("kids", Person::new, kid -> kid.parentId.eq(id));
        }
    }

    record Line(int id, Address home) {}

    record Whole(int id, Address home, List<Address> past) {}

    private static final Person PERSON = new Person();
    private static final Address ROME = new Address("Rome", 1);
    private static final Address OSLO = new Address("Oslø \"N\"", 2);

    private static void onEach(Database database, Consumer<QueryConnection> test) {
        QueryConnection db = database.builder().jsonConverter(new Addresses()).build();
        for (String type : database.dialect() == Dialect.POSTGRESQL ? List.of("json", "jsonb") : List.of("$json")) {
            database.table("doc_person", "id integer primary key, parent_id integer, home " + type + ", past " + type);
            db.insertInto(PERSON)
                    .set(new Whole(1, ROME, List.of(OSLO, ROME)))
                    .with(PERSON.kids().children().add(List.of(new Line(2, OSLO), new Line(3, null))))
                    .executeInsert();
            test.accept(db);
        }
    }

    @OnEveryEngine
    void isReadWhereverAValueIs(Database database) {
        onEach(database, db -> {
            From first = db.selectFrom(PERSON).where(PERSON.id.eq(1));
            assertThat(first.select(PERSON.into(Whole.class)).executeSelectOne())
                    .isEqualTo(new Whole(1, ROME, List.of(OSLO, ROME)));
            assertThat(first.select(PERSON.kids().list(kid -> kid.home.valueWhenNull(ROME)))
                            .executeSelectOne())
                    .containsExactly(OSLO, ROME);
            assertThat(first.select(PERSON.past.extract("$[1]", jsonOf(Address.class)))
                            .executeSelectOne())
                    .isEqualTo(ROME);
            assertThat(db.selectFrom(PERSON)
                            .where(PERSON.home.extract("$.zip", INT).eq(2))
                            .select(PERSON.id)
                            .executeSelectMany())
                    .containsExactly(2);
            assertThat(first.select(PERSON.home)
                            .unionAll(first.select(param(OSLO, jsonOf(Address.class))))
                            .executeSelectMany())
                    .containsExactlyInAnyOrder(ROME, OSLO);
            SqlType<String, Expr<String>> city =
                    jsonOf(Address.class).adapt(String.class, Address::city, name -> new Address(name, 0));
            assertThat(first.select(param("Bern", city)).executeSelectOne()).isEqualTo("Bern");
            try (Stream<Address> homes = first.select(PERSON.home).executeSelectStream()) {
                assertThat(homes).containsExactly(ROME);
            }
        });
    }

    @OnEveryEngine
    void isWrittenInEveryForm(Database database) {
        onEach(database, db -> {
            db.update(PERSON)
                    .set(
                            PERSON.home,
                            caseOf(jsonOf(Address.class))
                                    .when(PERSON.id.eq(1), OSLO)
                                    .otherwise(PERSON.home))
                    .allowingNoWhere()
                    .executeUpdate();
            db.update(PERSON)
                    .with(PERSON.kids()
                            .children()
                            .replace(kid -> kid.id, List.of(new Line(2, null), new Line(3, ROME), new Line(4, OSLO))))
                    .where(PERSON.id.eq(1))
                    .executeUpdate();
            Person old = PERSON.as("earlier");
            db.insertInto(PERSON)
                    .set(PERSON.id, 5)
                    .set(PERSON.home, ROME)
                    .set(PERSON.past, old.past)
                    .from(db.selectFrom(old).where(old.id.eq(1)))
                    .executeInsert();
            db.insertInto(PERSON)
                    .values(List.of(new Line(4, ROME), new Line(6, OSLO), new Line(7, null)))
                    .onConflict(PERSON.id)
                    .doUpdate(
                            line -> line.set(PERSON.home, excluded(PERSON.home).valueWhenNull(OSLO)))
                    .executeInsert();
            Person given = PERSON.as("given").withRows(List.of(new Line(6, null), new Line(7, OSLO)));
            db.update(PERSON)
                    .join(given, given.id.eq(PERSON.id))
                    .set(PERSON.home, given.home)
                    .where(PERSON.id.gt(0))
                    .executeUpdate();
            db.executeBatch(List.of(
                    db.insertInto(PERSON).set(new Line(8, ROME)),
                    db.insertInto(PERSON).set(new Line(9, OSLO))));
            assertThat(db.update(PERSON)
                            .set(PERSON.past, List.of(ROME))
                            .where(PERSON.id.eq(9))
                            .returning(PERSON.past)
                            .executeOne())
                    .containsExactly(ROME);
            assertThat(db.selectFrom(PERSON)
                            .select(PERSON.home)
                            .orderBy(PERSON.id.asc())
                            .executeSelectMany())
                    .containsExactly(OSLO, null, ROME, ROME, ROME, null, OSLO, ROME, OSLO);
        });
    }

    @OnEveryEngine(Dialect.MARIADB)
    void largeDocumentsAreSplitBelowThePacketSize(Database database) {
        onEach(database, db -> {
            Address large = new Address("x".repeat(100_000), 1);
            assertThat(db.insertInto(PERSON)
                            .values(IntStream.range(10, 210)
                                    .mapToObj(id -> new Line(id, large))
                                    .toList())
                            .executeInsert())
                    .isEqualTo(200);
        });
    }

    @OnEveryEngine
    void isAFieldOfSearchesAndResources(Database database) {
        onEach(database, db -> {
            Select<Line> lines = db.selectFrom(PERSON).select(PERSON.into(Line.class));
            assertThat(lines.executeSearch(request("{'filter': {'home': {'isNotNull': true}}, 'fields': ['home']}"))
                            .items())
                    .containsExactly(Map.of("home", ROME), Map.of("home", OSLO));
            assertInvalid(() -> lines.executeSearch(request("{'sort': 'home'}")), "sort[0]", "home");

            Resources resources = Resources.of(
                    db,
                    List.of(Resource.of("people", PERSON)
                            .attribute("home", person -> person.home, WRITABLE)
                            .attribute("past", person -> person.past, WRITABLE)));
            Function<ResourceInput, ResourceDocument> update =
                    input -> resources.update("people", "3", input, ResourceRequest.NONE);
            assertThat(update.apply(ResourceInput.empty()
                                    .attribute("home", OSLO)
                                    .attribute("past", List.of(Map.of("city", "Rome", "zip", 1))))
                            .data()
                            .get(0)
                            .attributes())
                    .isEqualTo(Map.of("home", OSLO, "past", List.of(ROME)));
            assertThatThrownBy(() -> update.apply(ResourceInput.empty().attribute("home", "Rome")))
                    .isInstanceOf(ResourceException.class)
                    .hasMessageContaining("not a value that this field can have");
        });
    }

    @OnEveryEngine
    void aListIsStoredAsItWasGiven(Database database) {
        onEach(database, db -> {
            List<Address> reused = new ArrayList<>(List.of(ROME));
            var update = db.update(PERSON).set(PERSON.past, reused).where(PERSON.id.eq(2));
            reused.clear();
            update.executeUpdate();
            assertThat(db.selectFrom(PERSON)
                            .where(PERSON.id.eq(2))
                            .select(PERSON.past)
                            .executeSelectOne())
                    .containsExactly(ROME);
        });
    }

    @OnEveryEngine
    void aListOfAnotherTypeIsRefused(Database database) {
        record Mistyped(int id, List<String> past) {}
        onEach(
                database,
                db -> assertRefused(
                        () -> db.selectFrom(PERSON)
                                .select(PERSON.into(Mistyped.class))
                                .toSql(),
                        "List<String>",
                        "List<Address>"));
    }

    @OnEveryEngine
    void aDocumentThatDoesNotSuitIsAnError(Database database) {
        onEach(database, db -> {
            database.execute("update doc_person set home = $jsonLiteral '[1]', past = $jsonLiteral 'null'");
            From first = db.selectFrom(PERSON).where(PERSON.id.eq(1));
            assertThatThrownBy(() -> first.select(PERSON.into(Line.class)).executeSelectOne())
                    .isInstanceOf(RowMappingException.class)
                    .hasMessageContainingAll("\"home\"", "cannot read it as a", "Address");
            assertThat(first.select(PERSON.past).executeSelectOne()).isNull();
            assertThatThrownBy(() -> first.select(PERSON.past.asRequired()).executeSelectOne())
                    .isInstanceOf(RowMappingException.class)
                    .hasMessageContaining("gave null");
        });
    }

    @Test
    <T> void mistakesNameTheRemedy() {
        assertRefused(() -> OFFLINE.selectFrom(PERSON).select(PERSON.home).toSql(), "Address", "jsonConverter(..)");
        assertRefused(() -> OFFLINE.insertInto(PERSON).set(new Line(1, ROME)).toSql(), "jsonConverter(..)");
        assertRefused(() -> jsonOf(List.class), "GenericType<List<..>>");
        assertRefused(() -> jsonOf(new GenericType<List<T>>() {}), "no type variable");
        assertRefused(() -> PERSON.home.eq(ROME), "JSON cannot be compared");
    }
}
