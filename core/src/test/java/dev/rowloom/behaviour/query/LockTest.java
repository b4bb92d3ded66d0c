package dev.rowloom.behaviour.query;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.dialect.Dialect.H2;
import static dev.rowloom.dialect.Dialect.MARIADB;
import static dev.rowloom.dialect.Dialect.MYSQL;
import static dev.rowloom.dialect.Dialect.POSTGRESQL;
import static dev.rowloom.dialect.Dialect.SQLITE;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.two;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.TransactionUsageException;
import dev.rowloom.execution.TransactionOptions;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Locks on rows, as another transaction meets them. */
class LockTest {

    private static Select<Integer> ids(Database database) {
        return items(database, "1, 'a', 3, 0", "2, 'b', 3, 0", "3, 'c', null, 0")
                .selectFrom(ITEM)
                .select(ITEM.id)
                .orderBy(ITEM.id.asc());
    }

    private static <T> T elsewhere(Database database, Supplier<T> work) {
        return CompletableFuture.supplyAsync(() -> database.db().transaction(work))
                .orTimeout(30, TimeUnit.SECONDS)
                .join();
    }

    @OnEveryEngine({H2, POSTGRESQL, MARIADB, MYSQL})
    void anotherTransactionFailsOrSkips(Database database) {
        Select<Integer> ids = ids(database);
        database.db().transaction(() -> {
            assertThat(ids.limit(1).forUpdate().skipLocked().executeSelectMany())
                    .containsExactly(1);
            assertThat(elsewhere(database, ids.limit(1).forUpdate().skipLocked()::executeSelectMany))
                    .containsExactly(2);
            assertThatThrownBy(() -> elsewhere(database, ids.forUpdate().noWait()::executeSelectMany))
                    .hasCauseInstanceOf(DatabaseException.class);
            assertThat(ids.limit(1).forUpdate().executeSelectPage().count()).isEqualTo(3);
        });
        assertThat(elsewhere(database, ids.forUpdate().noWait()::executeSelectMany))
                .hasSize(3);
    }

    @OnEveryEngine({H2, POSTGRESQL, MARIADB, MYSQL})
    void noIncrementIsLost(Database database) {
        ids(database);
        QueryConnection db = database.db();
        Threads.run(
                40,
                i -> db.transaction(() -> {
                    var row = db.selectFrom(ITEM)
                            .where(ITEM.id.eq(1))
                            .select(two(ITEM.b, ITEM.next().name))
                            .forUpdate()
                            .executeSelectOne();
                    db.update(ITEM)
                            .set(ITEM.b, row.a() + 1)
                            .where(ITEM.id.eq(1))
                            .executeUpdate();
                }));
        assertThat(database.rows("select b from item where id = 1")).containsExactly("40");
    }

    @OnEveryEngine({POSTGRESQL, MARIADB, MYSQL})
    void aSharedLockAdmitsOnlyItsLike(Database database) {
        Select<Integer> ids = ids(database);
        database.db().transaction(() -> {
            ids.where(ITEM.id.eq(2)).forShare().executeSelectOne();
            assertThat(elsewhere(database, ids.forShare().noWait()::executeSelectMany))
                    .containsExactly(1, 2, 3);
            assertThat(elsewhere(database, ids.forUpdate().skipLocked()::executeSelectMany))
                    .containsExactly(1, 3);
        });
    }

    @OnEveryEngine({H2, POSTGRESQL, MARIADB, MYSQL})
    void skippingIsNeverMisledByAJoinedRow(Database database) {
        Select<Integer> ids = ids(database);
        Select<String> joined = database.db()
                .selectFrom(ITEM)
                .where(ITEM.id.eq(1))
                .select(ITEM.next().name)
                .forUpdate()
                .skipLocked();
        if (database.dialect() == H2 || database.dialect() == MARIADB) {
            assertRefused(joined::toSql, "skipLocked() beside a join");
            return;
        }
        database.db().transaction(() -> {
            ids.where(ITEM.id.eq(3)).forUpdate().executeSelectOne();
            assertThat(elsewhere(database, joined::executeSelectMany)).containsExactly("c");
        });
    }

    @OnEveryEngine
    void aLockThatTheEngineLacksOrThatWouldEndAtOnceIsRefused(Database database) {
        Select<Integer> ids = ids(database);
        if (database.dialect() == SQLITE) {
            assertRefused(ids.forUpdate()::executeSelectMany, "SQLITE cannot run forUpdate()");
        } else {
            assertThatThrownBy(ids.forUpdate()::executeSelectMany)
                    .isInstanceOf(TransactionUsageException.class)
                    .hasMessageContaining("outside a transaction");
            assertThatThrownBy(() -> database.db()
                            .transaction(
                                    TransactionOptions.READ_ONLY,
                                    () -> ids.forUpdate().executeSelectMany()))
                    .isInstanceOf(TransactionUsageException.class)
                    .hasMessageContaining("read-only");
        }
        if (database.dialect() == SQLITE || database.dialect() == H2) {
            assertRefused(ids.forShare()::executeSelectMany, "cannot run forShare()");
        }
    }

    @Test
    void aLockNeedsStoredRows() {
        Select<Integer> ids = OFFLINE.selectFrom(ITEM).select(ITEM.id);
        assertRefused(ids.distinct().forUpdate()::toSql, "rows of a stored table");
        assertRefused(ids.union(ids).forUpdate()::toSql, "rows of a stored table");
        assertRefused(OFFLINE.selectFrom(ITEM).select(countAll()).forUpdate()::toSql, "rows of a stored table");
        assertRefused(() -> ITEM.id.in(ids.forUpdate()), "part of another statement");
        assertRefused(() -> ids.forUpdate().asTable("t"), "part of another statement");
        assertRefused(() -> ids.forUpdate().union(ids), "part of another statement");
        assertRefused(ids::skipLocked, "forUpdate()");
    }
}
