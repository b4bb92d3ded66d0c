package dev.rowloom.spring;

import dev.rowloom.RowloomException;
import dev.rowloom.execution.ConnectionProvider;
import java.sql.Connection;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Takes connections as {@code JdbcTemplate} does, so that statements join Spring's transactions. */
final class SpringConnections implements ConnectionProvider {

    private final DataSource dataSource;
    private final DataSourceTransactions transactions;
    private final SpringExceptions exceptions;

    SpringConnections(
            DataSource dataSource, ObjectProvider<PlatformTransactionManager> managers, SpringExceptions exceptions) {
        this.dataSource = DataSourceTransactions.target(dataSource);
        this.transactions = new DataSourceTransactions(this.dataSource, managers);
        this.exceptions = exceptions;
    }

    @Override
    public Connection acquire() {
        return DataSourceUtils.getConnection(dataSource);
    }

    @Override
    public void release(Connection connection) {
        DataSourceUtils.releaseConnection(connection, dataSource);
    }

    @Override
    public boolean inTransaction() {
        return transactions.isActive();
    }

    @Override
    @SuppressWarnings("NullAway") // the template gives null only if the work does
    public <T extends @Nullable Object> T transaction(Supplier<T> work) {
        return new TransactionTemplate(transactions.manager()).execute(status -> work.get());
    }

    @Override
    public void beforeCommit(Runnable check) {
        ConnectionHolder holder = transactions.holder();
        // The next commit on this thread may be that of another database's transaction, opened inside this one.
        Runnable marking = () -> {
            try {
                check.run();
            } catch (RuntimeException aborted) {
                if (holder != null) {
                    holder.setRollbackOnly();
                }
                throw aborted;
            }
        };
        if (!TransactionSynchronizationManager.isSynchronizationActive()) {
            marking.run();
            return;
        }
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                marking.run();
            }
        });
    }

    @Override
    public int remainingSeconds() {
        ConnectionHolder holder = transactions.holder();
        return holder != null && holder.hasTimeout() ? holder.getTimeToLiveInSeconds() : 0;
    }

    @Override
    public RuntimeException translate(RowloomException failure) {
        return exceptions.translate(failure);
    }
}
