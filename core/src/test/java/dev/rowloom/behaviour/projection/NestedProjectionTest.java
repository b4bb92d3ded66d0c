package dev.rowloom.behaviour.projection;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Fields;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** When an inner object is there, and when it is null. */
class NestedProjectionTest {

    record Name(String firstName, String lastName) {}

    record Person(int id, Name name, LocalDate birthday) {}

    record CompanyRef(int id, String name) {}

    record Pair<A, B>(A left, B right) {}

    @OnEveryEngine
    void readsANestedObjectAndOrdersByItsPaths(QueryConnection db) {
        var name = row(CUSTOMER.firstName, CUSTOMER.lastName).to(Name::new);
        var people = db.selectFrom(CUSTOMER)
                .where(CUSTOMER.companyId.eq(24))
                .select(row(CUSTOMER.id, name, CUSTOMER.birthday).to(Person::new))
                .orderBy("name.firstName")
                .orderBy("name.lastName");
        assertThat(people.executeSelectMany())
                .containsExactly(
                        new Person(14, new Name("Al", "Yu"), LocalDate.of(2000, 1, 1)),
                        new Person(13, new Name("Bo", "Ray"), null));
    }

    @OnEveryEngine
    void anObjectIsNullIfAFieldThatItRequiresIs(QueryConnection db) {
        record Ubication(String latitude, String longitude, String comment) {}
        record Site(int id, String name, Integer parentId, Ubication ubication) {}
        var ubication = row(
                        COMPANY.ubicationLatitude.asRequiredInOptionalObject(),
                        COMPANY.ubicationLongitude.asRequiredInOptionalObject(),
                        COMPANY.ubicationComment)
                .to(Ubication::new);
        assertThat(db.selectFrom(COMPANY)
                        .select(row(COMPANY.id, COMPANY.name, COMPANY.parentId, ubication)
                                .to(Site::new))
                        .orderBy("id")
                        .executeSelectMany())
                .containsExactly(
                        new Site(1, "ACME", null, new Ubication("51.5", "-0.1", null)),
                        new Site(2, "Acorn", 1, null),
                        new Site(3, "Bolt", 2, null),
                        new Site(24, "Zenith", 3, new Ubication("1", "2", "roof")));
    }

    @OnEveryEngine
    void anInnerJoinGivesARequiredObject(QueryConnection db) {
        record Employee(int id, String firstName, String lastName, LocalDate birthday, CompanyRef company) {}
        var company = row(COMPANY.id, COMPANY.name).to(CompanyRef::new);
        assertThat(db.selectFrom(CUSTOMER)
                        .innerJoin(COMPANY)
                        .on(COMPANY.id.eq(CUSTOMER.companyId))
                        .select(row(CUSTOMER.id, CUSTOMER.firstName, CUSTOMER.lastName, CUSTOMER.birthday, company)
                                .to(Employee::new))
                        .where(CUSTOMER.id.eq(12))
                        .executeSelectOne())
                .isEqualTo(new Employee(12, "Zoe", "Lee", LocalDate.of(1985, 12, 31), new CompanyRef(2, "Acorn")));
    }

    @OnEveryEngine
    void leftJoinedObjectsAreNullWhereNoRowMatches(QueryConnection db) {
        record Grandparent(int id, String name, Integer parentId) {}
        record Parent(int id, String name, Grandparent parent) {}
        record Lineage(int id, String name, Parent parent) {}
        var parent = COMPANY.as("parent");
        var parentParent = COMPANY.as("parentParent");
        var ancestors = row(
                        parent.id,
                        parent.name,
                        row(parentParent.id, parentParent.name, parentParent.parentId)
                                .to(Grandparent::new))
                .to(Parent::new);
        assertThat(db.selectFrom(COMPANY)
                        .leftJoin(parent)
                        .on(COMPANY.parentId.eq(parent.id))
                        .leftJoin(parentParent)
                        .on(parent.parentId.eq(parentParent.id))
                        .select(row(COMPANY.id, COMPANY.name, ancestors).to(Lineage::new))
                        .orderBy("id")
                        .executeSelectMany())
                .containsExactly(
                        new Lineage(1, "ACME", null),
                        new Lineage(2, "Acorn", new Parent(1, "ACME", null)),
                        new Lineage(3, "Bolt", new Parent(2, "Acorn", new Grandparent(1, "ACME", null))),
                        new Lineage(24, "Zenith", new Parent(3, "Bolt", new Grandparent(2, "Acorn", 1))));
    }

    static final class Shop extends Table<Shop> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr name = column("name", STRING);

        Shop() {
            super("shop", Shop::new);
        }
    }

    static final class Address extends Table<Address> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> shopId = column("shop_id", INT);
        final TextExpr unit = column("unit", STRING.optional());
        final TextExpr name = column("name", STRING);

        Address() {
            super("address", Address::new);
        }
    }

    private static final Shop SHOP = new Shop();
    private static final Address ADDRESS = new Address();

    private static <R> List<Pair<CompanyRef, R>> shopsWith(Database database, Selectable<R> address) {
        database.table("shop", "id integer primary key, name varchar(9)", "1, 'A'", "2, 'B'");
        database.table(
                "address",
                "id integer primary key, shop_id integer, unit varchar(9), name varchar(9)",
                "7, 1, null, 'Oslo'");
        return database.db()
                .selectFrom(SHOP)
                .leftJoin(ADDRESS)
                .on(ADDRESS.shopId.eq(SHOP.id))
                .select(row(row(SHOP.id, SHOP.name).to(CompanyRef::new), address)
                        .to(Pair<CompanyRef, R>::new))
                .orderBy("left.id")
                .executeSelectMany();
    }

    @OnEveryEngine
    void aNullFirstFieldDoesNotHideTheObject(Database database) {
        assertThat(shopsWith(database, row(ADDRESS.unit, ADDRESS.name).to(Name::new)))
                .extracting(Pair::right)
                .containsExactly(new Name(null, "Oslo"), null);
        assertThat(shopsWith(database, row(ADDRESS.name, ADDRESS.unit).to(Name::new)))
                .extracting(Pair::right)
                .containsExactly(new Name("Oslo", null), null);
    }

    @OnEveryEngine
    void columnsOfOneNameStayApartAndAMissingRowIsNoObjectOfZeros(Database database) {
        assertThat(shopsWith(database, row(ADDRESS.id, ADDRESS.name).to(CompanyRef::new)))
                .containsExactly(
                        new Pair<>(new CompanyRef(1, "A"), new CompanyRef(7, "Oslo")),
                        new Pair<>(new CompanyRef(2, "B"), null));
    }

    record Unit(String unit) {}

    @OnEveryEngine
    void anIntoObjectExistsWhenItsRowDoesEvenWithOnlyNulls(Database database) {
        assertThat(shopsWith(database, ADDRESS.into(Unit.class)))
                .extracting(Pair::right)
                .containsExactly(new Unit(null), null);
        assertThat(shopsWith(database, row(ADDRESS.unit).to(Unit::new)))
                .extracting(Pair::right)
                .containsExactly(null, null);
    }

    @OnEveryEngine
    void aFieldWithAFallbackDoesNotKeepAnUnmatchedObjectAlive(Database database) {
        assertThat(shopsWith(
                        database,
                        row(ADDRESS.unit.valueWhenNull("-"), ADDRESS.name).to(Name::new)))
                .extracting(Pair::right)
                .containsExactly(new Name("-", "Oslo"), null);
    }

    @OnEveryEngine
    void aRequiredFieldFromAnotherTableKeepsTheObject(Database database) {
        assertThat(shopsWith(database, row(SHOP.name, ADDRESS.name).to(Name::new)))
                .extracting(Pair::right)
                .containsExactly(new Name("A", "Oslo"), new Name("B", null));
    }

    @OnEveryEngine
    void anObjectOfOptionalFieldsIsNullOnlyIfAllAre(Database database) {
        QueryConnection db = items(database, "1, null, null, null", "2, null, null, 5", "3, 'x', null, null");
        var inner = fields().with("name", ITEM.name).with("deep", fields().with("b", ITEM.b));
        assertThat(db.selectFrom(ITEM)
                        .select(fields().with("inner", inner))
                        .orderBy(ITEM.id.asc())
                        .executeSelectMany())
                .hasToString("[{inner=null}, {inner={name=null, deep={b=5}}}, {inner={name=x, deep=null}}]");
    }

    @OnEveryEngine
    void theOutermostObjectIsNeverNull(Database database) {
        QueryConnection db = items(database, "1, null, null, null");
        assertThat(db.selectFrom(ITEM)
                        .select(row(ITEM.name, ITEM.name).to(Name::new))
                        .executeSelectOne())
                .isEqualTo(new Name(null, null));
    }

    static final class Loose extends Table<Loose> {
        final NumberExpr<Integer> a = column("a", INT.optional());
        final TextExpr unit = column("name", STRING.optional());

        Loose() {
            super("item", Loose::new);
        }
    }

    @OnEveryEngine
    void aMatchIsSeenEvenInATableWithNoKeyAndNoRequiredColumn(Database database) {
        QueryConnection db = items(database, "1, null, null, null");
        Loose loose = new Loose();
        assertThat(db.selectFrom(USER)
                        .leftJoin(loose)
                        .on(loose.a.isNull().and(USER.id.eq(2)))
                        .select(loose.into(Unit.class).toOptional())
                        .orderBy(USER.id.asc())
                        .executeSelectMany())
                .containsExactly(Optional.empty(), Optional.of(new Unit(null)), Optional.empty());
    }

    @OnEveryEngine
    void nestsToAnyDepthWithAliasesThatWouldBeTooLong(QueryConnection db) {
        Fields deep = fields().with("first", CUSTOMER.firstName).with("last", CUSTOMER.lastName);
        Object expected = Map.of("first", "Al", "last", "Yu");
        for (int level = 0; level < 40; level++) {
            deep = fields().with("größereEbene", deep);
            expected = Map.of("größereEbene", expected);
        }
        assertThat(db.selectFrom(CUSTOMER)
                        .select(deep)
                        .orderBy("größereEbene.".repeat(40) + "first")
                        .limit(1)
                        .executeSelectOne())
                .isEqualTo(expected);
    }

    @OnEveryEngine
    void aFieldsNameIsOnlyText(QueryConnection db) {
        String odd = "a\" `b` ? \\' -- 😀";
        var shape = fields().with(odd, USER.name).with("select", USER.id).with("Select", USER.id.negate());
        assertThat(db.selectFrom(USER)
                        .select(shape)
                        .orderBy("Select")
                        .orderBy(odd)
                        .limit(1)
                        .executeSelectOne())
                .containsExactly(entry(odd, "Cy"), entry("select", 3), entry("Select", -3));
    }

    @OnEveryEngine
    void aPathSortsByItsFieldAndNotByAColumnOfThatName(QueryConnection db) {
        var shape = fields().with("title", USER.name)
                .with("key", USER.id)
                .with("name", USER.id.negate())
                .with("id", USER.id.modulo(2));
        assertThat(db.selectFrom(USER).select(shape).orderBy("name").executeSelectMany())
                .extracting(map -> map.get("key"))
                .containsExactly(3, 2, 1);
        assertThat(db.selectFrom(USER)
                        .select(shape)
                        .orderBy("id")
                        .orderBy("key")
                        .executeSelectMany())
                .extracting(map -> map.get("key"))
                .containsExactly(2, 1, 3);
    }

    @OnEveryEngine
    void mapAndToOptionalRunInJava(QueryConnection db) {
        record Card(String year, Optional<LocalDate> birthday, String text) {}
        var card = row(
                        CUSTOMER.birthday.map(day -> "y" + day.getYear()),
                        CUSTOMER.birthday.toOptional(),
                        CUSTOMER.birthday.toOptional().map(day -> day.isPresent() ? "known" : "unknown"))
                .to(Card::new);
        assertThat(db.selectFrom(CUSTOMER)
                        .where(CUSTOMER.companyId.eq(24))
                        .select(card)
                        .orderBy(CUSTOMER.id.asc())
                        .executeSelectMany())
                .containsExactly(
                        new Card(null, Optional.empty(), "unknown"),
                        new Card("y2000", Optional.of(LocalDate.of(2000, 1, 1)), "known"));
    }

    @OnEveryEngine
    void aNullForARequiredValueIsAnErrorThatNamesItsPath(QueryConnection db) {
        var query = db.selectFrom(COMPANY)
                .select(fields().with(
                                "up",
                                row(COMPANY.parentId.asRequired(), COMPANY.name).to(CompanyRef::new)))
                .named("companies");
        assertThat(query.where(COMPANY.id.eq(2)).executeSelectOne())
                .isEqualTo(Map.of("up", new CompanyRef(1, "Acorn")));
        assertThatThrownBy(query::executeSelectMany)
                .isInstanceOf(RowMappingException.class)
                .hasMessageContainingAll("companies", "\"up.id\"", "null");
        var absent = db.selectFrom(COMPANY)
                .select(fields().with(
                                "up", COMPANY.parent().into(CompanyRef.class).asRequired()));
        assertThatThrownBy(absent::executeSelectMany)
                .isInstanceOf(RowMappingException.class)
                .hasMessageContainingAll("\"up\"", "no row");
    }

    @OnEveryEngine
    void whatUserCodeThrowsIsWrappedWithThePathAndWithoutTheValue(Database database) {
        record Strict(String name) {
            Strict {
                throw new IllegalArgumentException("bad " + name);
            }
        }
        QueryConnection db = database.db();
        assertThatThrownBy(db.selectFrom(USER)
                        .where(USER.id.eq(1))
                        .select(fields().with("it", row(USER.name).to(Strict::new)))::executeSelectMany)
                .isInstanceOf(RowMappingException.class)
                .hasMessageContainingAll("\"it\"", "Strict")
                .hasMessageNotContaining("Ann")
                .hasRootCauseMessage("bad Ann");
        assertThatThrownBy(
                        db.selectFrom(USER)
                                .select(row(USER.id.<Integer>map(id -> null), USER.name)
                                        .to(CompanyRef::new))::executeSelectMany)
                .isInstanceOf(RowMappingException.class)
                .hasMessageContainingAll("\"id\"", "gave null");
        assertThat(database.pool().getHikariPoolMXBean().getActiveConnections()).isZero();
    }
}
