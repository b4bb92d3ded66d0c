package dev.rowloom.behaviour.query;

import static dev.rowloom.testing.Firms.BILL;
import static dev.rowloom.testing.Firms.CLIENT;
import static dev.rowloom.testing.Firms.TENANTS;
import static dev.rowloom.testing.Firms.as;
import static dev.rowloom.testing.Firms.fill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExplainTest {

    @OnEveryEngine
    void thePlanNamesTheIndexThatServesTheTenant(Database database) {
        QueryConnection db = fill(database);
        db.insertInto(BILL)
                .values(
                        IntStream.range(0, 3000).boxed().toList(),
                        (row, i) -> row.set(BILL.tenant, "t" + i)
                                .set(BILL.clientId, 1)
                                .set(BILL.total, i))
                .withoutRowFilter(TENANTS)
                .executeInsert();
        database.execute("create index bills_by_tenant on firm_bill (tenant)");
        Select<Integer> totals = db.selectFrom(BILL).select(BILL.total);
        as("acme", () -> {
            assertThat(totals.executeSelectMany())
                    .hasSize(4); // SQLite notices another connection's index only when a statement runs
            assertThat(totals.explain()).containsIgnoringCase("bills_by_tenant");
        });
    }

    @OnEveryEngine
    void listenersSeeItUnderItsOwnName(Database database) {
        fill(database);
        List<String> names = new ArrayList<>();
        QueryConnection db = database.builder()
                .listener(execution -> outcome -> names.add(execution.name()))
                .build();
        assertThat(db.selectFrom(CLIENT)
                        .select(CLIENT.bills().limit(2).list(bill -> bill.total))
                        .named("clients")
                        .explain())
                .isNotBlank();
        assertThat(names).containsExactly("clients.explain");
    }

    @Test
    void itIsRefusedWhereNoStatementGivesAPlan() {
        assertThatThrownBy(() -> QueryConnection.offline(Dialect.ORACLE)
                        .selectFrom(BILL)
                        .select(BILL.id)
                        .explain())
                .isInstanceOf(UnsupportedFeatureException.class)
                .hasMessageContaining("toSql()");
    }
}
