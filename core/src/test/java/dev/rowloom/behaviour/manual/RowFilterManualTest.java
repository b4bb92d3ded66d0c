package dev.rowloom.behaviour.manual;

import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Firms.BILL;
import static dev.rowloom.testing.Firms.CLIENT;
import static dev.rowloom.testing.Firms.LABEL;
import static dev.rowloom.testing.Firms.fill;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.table.RowFilter;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The examples of the manual's page on row filters. */
class RowFilterManualTest {

    private static final ThreadLocal<String> CURRENT_TENANT = ThreadLocal.withInitial(() -> "acme");

    /** Stands in for Spring's. */
    @interface Bean {}

    @Bean
    RowFilter tenants() {
        return RowFilter.tenant(CURRENT_TENANT::get, CLIENT.tenant, BILL.tenant);
    }

    @Bean
    RowFilter softDeletion() {
        return RowFilter.where(CLIENT, client -> client.gone.isNull());
    }

    @OnEveryEngine
    void optingOutOfOneFilterKeepsTheOther(Database database) {
        fill(database);
        RowFilter softDeletion = softDeletion();
        QueryConnection db =
                database.builder().rowFilter(tenants()).rowFilter(softDeletion).build();

        List<String> codes = db.selectFrom(CLIENT)
                .select(CLIENT.code)
                .withoutRowFilter(softDeletion)
                .executeSelectMany();

        assertThat(codes).containsExactlyInAnyOrder("a1", "a3", "a4");
    }

    @OnEveryEngine
    void oneRuleCoversEveryTableAndItsForeignKeys(Database database) {
        fill(database);
        RowFilter tenants =
                RowFilter.tenantByColumn(CURRENT_TENANT::get, "tenant", STRING).and(RowFilter.shared(LABEL));
        QueryConnection db = database.builder().rowFilter(tenants).build();
        assertThatThrownBy(() -> {
                    db.insertInto(BILL)
                            .set(BILL.clientId, 2)
                            .set(BILL.total, 5000)
                            .executeInsert();
                })
                .isInstanceOfSatisfying(
                        DatabaseException.class,
                        e -> assertThat(e.getCause().getSQLState()).isEqualTo("23503"));
        assertThat(db.selectFrom(BILL).select(BILL.id).executeSelectMany()).containsExactlyInAnyOrder(1, 2, 5, 6);
        assertThat(db.selectFrom(LABEL).select(LABEL.id).executeSelectMany()).hasSize(4);
    }

    @Test
    void theEnginesWithNoServerCompareBytesToo() {
        Function<Dialect, String> sql = dialect -> QueryConnection.builder(dialect)
                .rowFilter(tenants())
                .build()
                .selectFrom(BILL)
                .select(BILL.id)
                .toSql()
                .text();
        assertThat(sql.apply(Dialect.ORACLE))
                .contains("firm_bill.tenant = ? and utl_i18n.string_to_raw(firm_bill.tenant, 'AL32UTF8') = ");
        assertThat(sql.apply(Dialect.SQL_SERVER))
                .contains(
                        "firm_bill.tenant = ? and cast(cast(firm_bill.tenant as nvarchar(max)) as varbinary(max)) = ");
    }
}
