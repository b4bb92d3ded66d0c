package dev.rowloom.behaviour.fragment;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.statement.Sql;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.tour.Fragments;
import dev.rowloom.tour.Fragments.CompanyRef;
import dev.rowloom.tour.Fragments.Person;
import dev.rowloom.tour.Fragments.Shifted;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The examples of {@link Fragments}: their SQL, and their rows on each engine that accepts their raw text. */
class FragmentExamplesTest {

    private static final QueryConnection POSTGRESQL = QueryConnection.offline(Dialect.POSTGRESQL);
    private static final String PERSON = "customer.id as id, customer.first_name as \"firstName\","
            + " customer.last_name as \"lastName\", customer.birthday as birthday from customer";
    private static final String SHIFTED =
            "select company.id as id, company.name as name, company.id << ? as \"idMultiplyBy2\""
                    + " from company where (company.id * ?) = (company.id << ?)";

    private static void assertSql(Sql sql, String text, Object... params) {
        assertThat(sql).isEqualTo(new Sql(text, Arrays.asList(params)));
    }

    @Test
    void typedFragmentsAsText() {
        assertSql(
                Fragments.inline(POSTGRESQL).toSql(),
                "select customer.id::varchar as \"idAsString\", customer.first_name || ? || customer.last_name as name from customer where !!customer.id = !!?",
                " ",
                10);
        assertSql(Fragments.reusable(POSTGRESQL).toSql(), SHIFTED, 1, 2, 1);
        assertSql(Fragments.nullable(POSTGRESQL).toSql(), SHIFTED, null, 2, null);
        assertSql(
                Fragments.conditional(POSTGRESQL).toSql(),
                "select company.id as id, company.name as name from company where company.id + 1 = ?",
                2);
    }

    @Test
    void customizationsAsText() {
        assertSql(
                Fragments.tableCustomization(POSTGRESQL).toSql(),
                "select " + PERSON + " for system_time between ? and ?  where customer.id = ?",
                LocalDateTime.of(2019, 1, 1, 0, 0),
                LocalDateTime.of(2020, 1, 1, 0, 0),
                10);
        assertSql(
                Fragments.customizedSelect(POSTGRESQL).toSql(),
                "select /*+ some hints */ " + PERSON + " where customer.id = ? for update",
                10);
        assertSql(
                Fragments.customizedInsert(POSTGRESQL).toSql(),
                "insert /*+ some hints */ into customer (first_name, last_name, company_id) values (?, ?, ?) log errors reject limit unlimited",
                "John",
                "Smith",
                1);
        assertSql(
                Fragments.customizedUpdate(POSTGRESQL).toSql(),
                "update /*+ some hints */ customer set first_name = ?, last_name = ? where customer.id = ? keep plan",
                "John",
                "Smith",
                10);
        assertSql(
                Fragments.customizedDelete(POSTGRESQL).toSql(),
                "delete /*+ some hints */ from customer where customer.id = ? keep plan",
                10);
    }

    /** No engine has both of the inline example's operators, so each runs where it exists. */
    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.H2})
    void anInlineCast(QueryConnection db) {
        assertThat(db.selectFrom(CUSTOMER)
                        .where(CUSTOMER.id.eq(10))
                        .select(fragmentWithType(STRING).sql("{0}::varchar", CUSTOMER.id))
                        .executeSelectOne())
                .isEqualTo("10");
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void anInlineCondition(QueryConnection db) {
        assertThat(db.selectFrom(CUSTOMER)
                        .where(fragmentWithType(BOOLEAN).sql("!(!{0}) = !(!{1})", CUSTOMER.id.subtract(10), param(0)))
                        .select(CUSTOMER.id)
                        .executeSelectMany())
                .containsExactly(10);
    }

    @OnEveryEngine
    void reusableConditionalAndNullableFragments(QueryConnection db) {
        assertThat(Fragments.reusable(db).orderBy("id").executeSelectMany())
                .containsExactly(
                        new Shifted(1, "ACME", 2),
                        new Shifted(2, "Acorn", 4),
                        new Shifted(3, "Bolt", 6),
                        new Shifted(24, "Zenith", 48));
        assertThat(Fragments.conditional(db).executeSelectMany()).containsExactly(new CompanyRef(1, "ACME"));
        assertThat(Fragments.nullable(db).executeSelectMany()).isEmpty();
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void aCustomizedSelectLocksItsRow(QueryConnection db) {
        assertThat(db.transaction(() -> Fragments.customizedSelect(db).executeSelectOne()))
                .isEqualTo(new Person(10, "John", "Smith", LocalDate.of(1990, 3, 1)));
    }

    @OnEveryEngine(Dialect.MARIADB)
    void aSystemVersionedTableIsReadAsItWas(Database database) throws SQLException {
        String history = database.schema() + "_history";
        database.execute("create database " + history);
        try (HikariDataSource pool = database.newPool(true)) {
            pool.setCatalog(history);
            database.execute(
                    "use " + history,
                    "create table customer (id integer primary key, first_name text, last_name text, birthday date, company_id integer) with system versioning",
                    "set timestamp = unix_timestamp('2019-06-01')",
                    "insert into customer values (10, 'John', 'Then', null, 1)",
                    "set timestamp = unix_timestamp('2021-06-01')",
                    "update customer set last_name = 'Now'");
            QueryConnection db = QueryConnection.of(pool);
            assertThat(Fragments.tableCustomization(db).executeSelectMany())
                    .containsExactly(new Person(10, "John", "Then", null));

            LocalDateTime start = LocalDateTime.of(2019, 1, 1, 0, 0);
            var aliasFirst = Fragments.forSystemTimeBetween(CUSTOMER.as("was"), start, start.plusYears(1));
            var aliasLast = Fragments.forSystemTimeBetween(CUSTOMER, start, start.plusYears(1))
                    .as("was");
            for (var was : List.of(aliasFirst, aliasLast)) {
                assertThat(db.selectFrom(CUSTOMER)
                                .innerJoin(was)
                                .on(was.id.eq(CUSTOMER.id))
                                .select(was.lastName.concat(CUSTOMER.lastName))
                                .executeSelectMany())
                        .containsExactly("ThenNow");
            }
            assertThat(db.selectFrom(Fragments.forSystemTimeBetween(CUSTOMER, start.plusYears(3), start.plusYears(4)))
                            .select(CUSTOMER.lastName)
                            .executeSelectMany())
                    .containsExactly("Now");
        } finally {
            database.execute("drop database " + history);
        }
    }
}
