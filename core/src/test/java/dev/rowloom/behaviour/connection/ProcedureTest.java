package dev.rowloom.behaviour.connection;

import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.TransactionUsageException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.QueryExecution;
import dev.rowloom.execution.TransactionOptions;
import dev.rowloom.expr.Expr;
import dev.rowloom.statement.StatementKind;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** It is public because H2's procedures are Java methods. */
public class ProcedureTest {

    private static final String ROWS = "select id, name from item order by id";

    public static void addPair(Connection connection, int first, int second, String label) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into item (id, name) values (?, ?)")) {
            for (int id : List.of(first, second)) {
                insert.setInt(1, id);
                insert.setString(2, label);
                insert.executeUpdate();
            }
        }
    }

    /** Makes {@code add_pair}, which inserts two items. On MySQL and MariaDB it gives rows in between. */
    public static void declare(Database database) {
        items(database);
        String head = "create procedure add_pair(x integer, y integer, label varchar(80)) ";
        String first = "insert into item (id, name) values (x, label); ";
        String second = "insert into item (id, name) values (y, label); ";
        switch (database.dialect()) {
            case H2 ->
                database.execute(
                        "create alias if not exists add_pair for '" + ProcedureTest.class.getName() + ".addPair'");
            case POSTGRESQL ->
                database.execute(
                        "drop procedure if exists add_pair", head + "language sql as $$" + first + second + "$$");
            default ->
                database.execute(
                        "drop procedure if exists add_pair", head + "begin " + first + "select 1; " + second + "end");
        }
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void aCallIsStoredWholeOrNotAtAll(Database database) {
        declare(database);
        try (HikariDataSource pool = database.newPool(false)) {
            QueryConnection.of(pool).executeProcedure("add_pair", param(1), param(2), param("it's"));
        }
        QueryConnection db = database.db();
        db.executeProcedure(database.schema() + ".add_pair", param(3), param(4), param(null, STRING.optional()));
        Expr<Integer> twice = param(5);
        assertThatThrownBy(() -> db.executeProcedure("add_pair", twice, twice, param("half")))
                .isInstanceOf(DatabaseException.class)
                .hasMessageContaining("call add_pair");
        Runnable call = () -> db.executeProcedure("add_pair", param(6), param(7), param("no"));
        assertThatThrownBy(() -> db.transaction(() -> {
                    call.run();
                    throw new IllegalStateException();
                }))
                .isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> db.transaction(TransactionOptions.READ_ONLY, call))
                .isInstanceOf(TransactionUsageException.class);
        assertThat(database.rows(ROWS)).containsExactly("1 it's", "2 it's", "3 null", "4 null");
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void customizersAndListenersSeeACall(Database database) {
        declare(database);
        List<QueryExecution> seen = new ArrayList<>();
        database.builder()
                .customizer(query -> query.beforeQuery(rawFragment("/* shop */")))
                .listener(execution -> outcome -> seen.add(execution))
                .build()
                .executeProcedure("add_pair", param(1), param(2), param("a"));
        assertThat(seen).singleElement().satisfies(call -> {
            assertThat(call.kind()).isEqualTo(StatementKind.CALL);
            assertThat(call.name()).isEqualTo("call add_pair");
            assertThat(call.tables()).isEmpty();
            assertThat(call.sql().text()).isEqualTo("/* shop */ call add_pair(?, ?, ?)");
            assertThat(call.sql().params()).containsExactly(1, 2, "a");
        });
        assertThat(database.rows(ROWS)).hasSize(2);
    }

    @OnEveryEngine(Dialect.SQLITE)
    void sqliteAndAnArgumentThatIsNoValueAreRefused(QueryConnection db) {
        assertThatThrownBy(() -> db.executeProcedure("add_pair"))
                .isInstanceOf(UnsupportedFeatureException.class)
                .hasMessageContaining("no stored procedures");
        assertThatThrownBy(() -> db.executeProcedure("add_pair", ITEM.id))
                .isExactlyInstanceOf(QueryDefinitionException.class)
                .hasMessageContaining("param(..)");
    }
}
