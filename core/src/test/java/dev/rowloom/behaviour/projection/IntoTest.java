package dev.rowloom.behaviour.projection;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Table;
import dev.rowloom.testing.OnEveryEngine;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Matching by name. */
class IntoTest {

    private record Person(String lastName, int id, Optional<LocalDate> birthday, String employer) {}

    static final class Immutable {
        final String text;

        Immutable(String lastName, String firstName) {
            this.text = firstName + " " + lastName;
        }
    }

    static class Identified {
        int id;

        public void setId(int id) {
            this.id = id;
        }
    }

    static final class Bean extends Identified {
        String firstName;

        public Bean setFirstName(String firstName) {
            this.firstName = firstName;
            return this;
        }
    }

    static final class Renamed extends Table<Renamed> {
        final NumberExpr<Integer> number = primaryKey("ID", INT);
        final TextExpr lastName = column("FIRST_NAME", STRING);
        final TextExpr surname = column("last_name", STRING);

        Renamed() {
            super("customer", Renamed::new);
        }
    }

    private static <R> R zoe(QueryConnection db, Selectable<R> projection) {
        return db.selectFrom(CUSTOMER)
                .where(CUSTOMER.id.eq(12))
                .select(projection)
                .executeSelectOne();
    }

    @OnEveryEngine
    void buildsARecordWithExtraComponents(QueryConnection db) {
        assertThat(zoe(db, CUSTOMER.into(Person.class).with("employer", CUSTOMER.company().name)))
                .isEqualTo(new Person("Lee", 12, Optional.of(LocalDate.of(1985, 12, 31)), "Acorn"));
    }

    @OnEveryEngine
    void buildsAClassWithOneConstructorAndABean(QueryConnection db) {
        assertThat(zoe(db, CUSTOMER.into(Immutable.class)).text).isEqualTo("Zoe Lee");
        Bean bean = zoe(db, CUSTOMER.into(Bean.class));
        assertThat(bean.id + " " + bean.firstName).isEqualTo("12 Zoe");
    }

    @OnEveryEngine
    void prefersTheColumnsNameToTheJavaFields(QueryConnection db) {
        record Names(int number, String firstName, String lastName) {}
        assertThat(zoe(db, new Renamed().into(Names.class))).isEqualTo(new Names(12, "Zoe", "Lee"));
    }

    @OnEveryEngine
    void namedFieldsAndAllColumnsGoIntoAClassOrAMap(QueryConnection db) {
        var names = fields().with("firstName", CUSTOMER.firstName.toUpperCase()).with("lastName", CUSTOMER.lastName);
        assertThat(zoe(db, names.into(Immutable.class)).text).isEqualTo("ZOE Lee");
        assertThat(zoe(db, CUSTOMER.allColumns()))
                .hasToString("{id=12, firstName=Zoe, lastName=Lee, birthday=1985-12-31, companyId=2}");
    }

    @OnEveryEngine(Dialect.H2)
    @Tag("slow")
    void findsParameterNamesInDebugInformationAndOtherwiseAsksForThem(QueryConnection db, @TempDir Path folder)
            throws Exception {
        for (String name : List.of("Debug", "Bare")) {
            Path source = Files.writeString(folder.resolve(name + ".java"), """
                    class %1$s {
                        final String text;
                        %1$s(String lastName, int id, String firstName) { String local = id + " "; text = local + firstName + lastName; }
                        public String toString() { return text; }
                    }""".formatted(name));
            ToolProvider.getSystemJavaCompiler()
                    .run(null, null, null, "-proc:none", name.equals("Debug") ? "-g" : "-g:none", source.toString());
        }
        try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            Object read = zoe(db, CUSTOMER.into(loader.loadClass("Debug")));
            assertThat(read).hasToString("12 ZoeLee");
            assertRefused(() -> CUSTOMER.into(loader.loadClass("Bare")), "Bare", "-parameters");
        }
    }

    @Test
    void refusesWhatDoesNotMatch() {
        record Wide(long id) {}
        record Held(Optional<Long> id) {}
        assertRefused(
                () -> OFFLINE.selectFrom(CUSTOMER)
                        .select(CUSTOMER.into(Held.class))
                        .toSql(),
                "Optional<Long>",
                "Optional<Integer>");
        assertRefused(
                () -> OFFLINE.selectFrom(CUSTOMER).select(CUSTOMER.into(Person.class)),
                "Nothing feeds",
                "employer",
                "firstName");
        assertRefused(
                () -> CUSTOMER.into(Person.class).with("employr", CUSTOMER.id), "employr", "Use one of", "employer");
        assertRefused(
                () -> OFFLINE.selectFrom(CUSTOMER)
                        .select(CUSTOMER.into(Wide.class))
                        .toSql(),
                "\"id\"",
                "long",
                "Integer");
        assertRefused(() -> CUSTOMER.into(Runnable.class), "Runnable", "abstract");
        assertRefused(() -> fields().with("a", CUSTOMER.id).with("a", CUSTOMER.id), "already");
        assertRefused(() -> fields().with("a.b", CUSTOMER.id), "dot");
        assertRefused(() -> OFFLINE.selectFrom(CUSTOMER).select(fields()).toSql(), "no field");
    }
}
