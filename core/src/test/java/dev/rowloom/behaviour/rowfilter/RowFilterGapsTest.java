package dev.rowloom.behaviour.rowfilter;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Firms.BILL;
import static dev.rowloom.testing.Firms.CLIENT;
import static dev.rowloom.testing.Firms.LABEL;
import static dev.rowloom.testing.Firms.PRESENT;
import static dev.rowloom.testing.Firms.TENANTS;
import static dev.rowloom.testing.Firms.as;
import static dev.rowloom.testing.Firms.fill;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Where a row filter could be missed or misplaced. */
class RowFilterGapsTest {
    /** It declares no tenant's column. */
    static final class Bare extends Table<Bare> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> gone = column("gone", INT.optional());

        Bare(String schema, String name) {
            super(schema, name, () -> new Bare(schema, name));
        }
    }

    private static List<Integer> ids(QueryConnection db, Bare table) {
        return db.selectFrom(table).select(table.id).orderBy(table.id.asc()).executeSelectMany();
    }

    private static Select<Long> raw(QueryConnection db, String sql) {
        return db.selectFrom(CLIENT)
                .where(CLIENT.id.eq(1))
                .select(fragmentWithType(BIGINT).sql(sql));
    }

    @OnEveryEngine
    void rawSqlThatNamesAFilteredTableIsRefusedUntilThatIsMeant(Database database) {
        QueryConnection db = fill(database);
        as("acme", () -> {
            for (String from : List.of(
                    "firm_bill",
                    "FIRM_BILL b",
                    database.isMySqlFamily() ? "`firm_bill`" : "\"firm_bill\"",
                    database.schema() + " . firm_bill",
                    "/* all */ (firm_bill)",
                    "only firm_bill",
                    database.dialect() == Dialect.SQLITE ? "'firm_bill'" : "U&\"firm_bill\"",
                    "customer c, firm_bill",
                    "(select 1 as one from customer where id in (1, 2)) c, firm_bill",
                    "customer c join company o on o.id = c.id, firm_bill",
                    "customer c left join firm_bill on 1 = 1")) {
                assertRefused(
                        () -> raw(db, "(select count(*) from " + from + ")").executeSelectOne(),
                        "Raw SQL",
                        "withoutRowFilter");
            }
            Select<Integer> ids = db.selectFrom(CLIENT).select(CLIENT.id);
            assertThat(ids.executeSelectMany()).hasSize(2);
            assertRefused(
                    () -> ids.customizeQuery(query -> query.afterQuery(rawFragment("union select id from firm_bill")))
                            .executeSelectMany(),
                    "firm_bill");
            assertThat(raw(db, "(select count(*) from firm_bill)")
                            .withoutRowFilter(TENANTS)
                            .executeSelectOne())
                    .isEqualTo(6);
        });
    }

    @OnEveryEngine
    void theSameWordAsNoTableIsLeftAlone(Database database) {
        QueryConnection db = fill(database);
        as("acme", () -> {
            assertThat(raw(
                                    db,
                                    "char_length('from firm_bill') /* from firm_bill */"
                                            .replace("char_", database.dialect() == Dialect.SQLITE ? "" : "char_"))
                            .executeSelectOne())
                    .isEqualTo(14);
            assertThat(raw(db, "firm_client.id + 1").executeSelectOne()).isEqualTo(2);
            assertThat(raw(
                                    db,
                                    "(select max(firm_bill) + min(t.firm_bill) from (select 1 as n, 2 as firm_bill) t where firm_bill > 0)")
                            .executeSelectOne())
                    .isEqualTo(4);
        });
    }

    @OnEveryEngine
    void aTableWithTheTenantsColumnNeedsARule(Database database) {
        fill(database);
        RowFilter bills = RowFilter.tenant(() -> "acme", BILL.tenant);
        Bare clients = new Bare(null, "firm_client");
        QueryConnection db =
                database.builder().rowFilter(bills).rowFilter(PRESENT).build();
        for (ThrowingCallable use : List.<ThrowingCallable>of(
                () -> ids(db, clients),
                db.selectFrom(BILL).select(BILL.client().code)::executeSelectMany,
                db.deleteFrom(LABEL).allowingNoWhere()::executeDelete,
                db.insertInto(clients).set(clients.id, 9)::executeInsert)) {
            assertRefused(use, "has the tenant's column tenant", "RowFilter.shared");
        }
        assertRefused(
                db.selectFrom(BILL).select(fragmentWithType(INT).sql("(select max(id) from firm_label)"))
                        ::executeSelectMany,
                "Raw SQL");
        assertThat(db.selectFrom(LABEL).select(LABEL.id).withoutRowFilter(bills).executeSelectMany())
                .hasSize(4);
        for (RowFilter meant :
                List.of(RowFilter.shared(CLIENT), RowFilter.where(CLIENT, client -> client.tenant.isNotNull()))) {
            assertThat(ids(database.builder().rowFilter(bills).rowFilter(meant).build(), clients))
                    .hasSize(4);
        }
        QueryConnection byKey = database.builder()
                .rowFilter(RowFilter.tenant(() -> 1, CLIENT.id, BILL.clientId))
                .build();
        assertThat(byKey.selectFrom(LABEL).select(LABEL.id).executeSelectMany())
                .as("id marks no table")
                .hasSize(4);
    }

    @OnEveryEngine
    void oneRuleCoversEveryTableWithTheColumn(Database database) {
        fill(database);
        RowFilter tenants = RowFilter.tenantByColumn(() -> "ACME", "tenant", STRING);
        QueryConnection db = database.builder()
                .rowFilter(tenants)
                .rowFilter(RowFilter.shared(LABEL))
                .build();
        assertThat(db.selectFrom(BILL)
                        .select(BILL.client().code)
                        .orderBy(BILL.id.asc())
                        .executeSelectMany())
                .containsExactly(null, "A2");
        db.update(BILL)
                .where(BILL.id.eq(4))
                .with(BILL.labels().linksBy(label -> label.id).replace(List.of(2)))
                .executeUpdate();
        assertThat(database.rows("select label_id, tenant from firm_bill_label where bill_id = 4"))
                .containsExactly("2 ACME");
        assertThat(db.selectFrom(LABEL).select(LABEL.id).executeSelectMany()).hasSize(4);
        assertThat(db.selectFrom(BILL).select(BILL.id).withoutRowFilter(tenants).executeSelectMany())
                .hasSize(6);
        assertThat(db.selectFrom(CLIENT).select(CLIENT.id).executeSelectMany()).containsExactly(2);
        assertRefused(() -> ids(db, new Bare(null, "firm_client")), "Declare that column");
    }

    @OnEveryEngine
    void anInnerJoinToAFilteredTableIsNeverDropped(Database database) {
        QueryConnection db = fill(database);
        Derived<Integer> clients = subSelectFrom(CLIENT).select(CLIENT.id).asTable("clients");
        as("acme", () -> {
            assertThat(db.selectFrom(BILL)
                            .optionalInnerJoin(CLIENT)
                            .on(CLIENT.id.eq(BILL.clientId))
                            .select(BILL.id)
                            .executeSelectMany())
                    .containsExactlyInAnyOrder(1, 2);
            assertThat(db.selectFrom(BILL)
                            .optionalInnerJoin(clients)
                            .on(clients.get(CLIENT.id).eq(BILL.clientId))
                            .select(BILL.id)
                            .executeSelectPage(0, 1)
                            .count())
                    .isEqualTo(2);
            assertThat(db.selectFrom(BILL)
                            .optionalLeftJoin(CLIENT)
                            .on(CLIENT.id.eq(BILL.clientId))
                            .select(BILL.id)
                            .toSql()
                            .text())
                    .doesNotContain("join");
        });
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void tablesOfOneNameInTwoSchemasAreToldApart(Database database) {
        String other = database.schema() + "_archive";
        database.execute("create schema " + other);
        try {
            for (String name : List.of("twin", other + ".twin")) {
                database.table(name, "id integer primary key, gone integer", "1, null", "2, 1");
            }
            Bare plain = new Bare(null, "twin");
            Bare own = new Bare(database.schema(), "twin");
            Bare archived = new Bare(other, "twin");
            Function<Bare, List<Integer>> sizes = filtered -> {
                QueryConnection db = database.builder()
                        .rowFilter(RowFilter.where(filtered, row -> row.gone.isNull()))
                        .build();
                return Stream.of(plain, own, archived)
                        .map(table -> ids(db, table).size())
                        .toList();
            };
            assertThat(sizes.apply(plain)).containsExactly(1, 1, 2);
            assertThat(sizes.apply(own)).containsExactly(1, 1, 2);
            assertThat(sizes.apply(archived)).containsExactly(2, 2, 1);
        } finally {
            database.execute("drop table if exists " + other + ".twin", "drop schema " + other);
        }
    }
}
