package dev.rowloom.tour;

import static dev.rowloom.Dsl.*;
import static dev.rowloom.Dsl.dynamicPick;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.tour.Tables.*;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.CUSTOMER;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.*;
import dev.rowloom.expr.Condition;
import dev.rowloom.projection.*;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.*;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.Select;
import dev.rowloom.table.*;
import dev.rowloom.table.Derived;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** Nested projections and dynamic queries. */
public final class Projections {

    public record Name(String firstName, String lastName) {}

    public record Person(int id, Name name, LocalDate birthday) {}

    public static Select<Person> nestedObject(QueryConnection db) {
        var name = row(CUSTOMER.firstName, CUSTOMER.lastName).to(Name::new);
        return db.selectFrom(CUSTOMER)
                .where(CUSTOMER.companyId.eq(24))
                .select(row(CUSTOMER.id, name, CUSTOMER.birthday).to(Person::new))
                .orderBy("name.firstName")
                .orderBy("name.lastName");
    }

    public record Ubication(String latitude, String longitude, String comment) {}

    public record Site(int id, String name, Integer parentId, Ubication ubication) {}

    /** Rule 1: ubication is null unless both coordinates have a value. */
    public static Select<Site> requiredInOptionalObject(QueryConnection db) {
        var ubication = row(
                        COMPANY.ubicationLatitude.asRequiredInOptionalObject(),
                        COMPANY.ubicationLongitude.asRequiredInOptionalObject(),
                        COMPANY.ubicationComment)
                .to(Ubication::new);
        return db.selectFrom(COMPANY)
                .select(row(COMPANY.id, COMPANY.name, COMPANY.parentId, ubication)
                        .to(Site::new));
    }

    public record CompanyRef(int id, String name) {}

    public record Employee(int id, String firstName, String lastName, LocalDate birthday, CompanyRef company) {}

    public static Select<Employee> innerJoin(QueryConnection db) {
        return db.selectFrom(CUSTOMER)
                .innerJoin(COMPANY)
                .on(COMPANY.id.eq(CUSTOMER.companyId))
                .select(row(
                                CUSTOMER.id,
                                CUSTOMER.firstName,
                                CUSTOMER.lastName,
                                CUSTOMER.birthday,
                                row(COMPANY.id, COMPANY.name).to(CompanyRef::new))
                        .to(Employee::new))
                .where(CUSTOMER.id.eq(12));
    }

    public record Grandparent(int id, String name, Integer parentId) {}

    public record Parent(int id, String name, Grandparent parent) {}

    public record Lineage(int id, String name, Parent parent) {}

    /** Rule 2. The join decides what is optional, so a plain alias serves for forUseInLeftJoinAs. */
    public static Select<Lineage> leftJoins(QueryConnection db) {
        var parent = COMPANY.as("parent");
        var parentParent = COMPANY.as("parentParent");
        var grandparent =
                row(parentParent.id, parentParent.name, parentParent.parentId).to(Grandparent::new);
        var ancestors = row(parent.id, parent.name, grandparent).to(Parent::new);
        return db.selectFrom(COMPANY)
                .leftJoin(parent)
                .on(COMPANY.parentId.eq(parent.id))
                .leftJoin(parentParent)
                .on(parent.parentId.eq(parentParent.id))
                .select(row(COMPANY.id, COMPANY.name, ancestors).to(Lineage::new));
    }

    public record Contact(int id, Name name, LocalDate birthday, CompanyRef company) {}

    /** A projection is an immutable value: one constant serves select, filter, sort and pick. */
    public static final Projection<Contact> CONTACT = row(
                    CUSTOMER.id,
                    row(CUSTOMER.firstName, CUSTOMER.lastName).to(Name::new),
                    CUSTOMER.birthday,
                    row(COMPANY.id, COMPANY.name).to(CompanyRef::new))
            .to(Contact::new);

    public static Select<Contact> dynamicFilter(QueryConnection db) {
        Condition filter = db.dynamicConditionFor(CONTACT).withJson("""
                { "company": { "name": { "equals": "ACME" } },
                  "name": { "or": [ { "firstName": { "containsInsensitive": "John" } },
                                    { "lastName": { "containsInsensitive": "Smi" } } ] } }""");
        return db.selectFrom(CUSTOMER)
                .innerJoin(COMPANY)
                .on(COMPANY.id.eq(CUSTOMER.companyId))
                .select(CONTACT)
                .where(filter)
                .orderByFromString("company.name asc insensitive, birthday desc");
    }

    /** A picked shape is an ordered map of maps, where what was not picked has no key. */
    public static Select<Map<String, Object>> pickWithoutJoin(QueryConnection db) {
        return picked(db, dynamicPick(CONTACT, Map.of("name", Map.of("firstName", true, "lastName", true)), "id"));
    }

    public static Select<Map<String, Object>> pickWithJoin(QueryConnection db) {
        return picked(db, dynamicPick(CONTACT, List.of("name", "company.id", "company.name"), "id"));
    }

    private static Select<Map<String, Object>> picked(QueryConnection db, Fields picked) {
        return db.selectFrom(CUSTOMER)
                .optionalInnerJoin(COMPANY)
                .on(COMPANY.id.eq(CUSTOMER.companyId))
                .select(picked)
                .where(CUSTOMER.id.eq(12));
    }

    /** A shape with no record behind it. */
    public static Select<Map<String, Object>> namedFields(QueryConnection db) {
        return db.selectFrom(CUSTOMER)
                .select(fields().with("id", CUSTOMER.id)
                        .with("name", fields().with("first", CUSTOMER.firstName).with("last", CUSTOMER.lastName)));
    }

    /** A nested projection passes through a WITH query whole. */
    public static Select<Contact> throughWith(QueryConnection db) {
        Derived<Contact> contacts = db.selectFrom(CUSTOMER)
                .innerJoin(COMPANY)
                .on(COMPANY.id.eq(CUSTOMER.companyId))
                .select(CONTACT)
                .forUseInQueryAs("contacts");
        return db.selectFrom(contacts)
                .where(contacts.get(COMPANY.name).startsWith("A"))
                .select(contacts.row());
    }

    /** Keyset paging: a unique key is appended as the tie-breaker; a null cursor is the first page. */
    public static CursorPage<Person> nextPage(QueryConnection db, String cursor) {
        return nestedObject(db).named("people.page").executeSelectAfter(cursor, 20);
    }

    private Projections() {}
}
