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
import org.springframework.transaction.TransactionDefinition;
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
        return transactions.isActive() && !isOver();
    }

    @Override
    @SuppressWarnings("NullAway") // the template gives null only if the work does
    public <T extends @Nullable Object> T transaction(Supplier<T> work) {
        TransactionTemplate template = new TransactionTemplate(transactions.manager());
        if (transactions.isActive() && isOver()) {
            template.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
        }
        return template.execute(status -> work.get());
    }

    @Override
    public void beforeCommit(Runnable check) {
        ConnectionHolder holder = transactions.holder();
        TransactionWatch watch = holder == null ? null : TransactionWatch.of(holder);
        if (watch != null) {
            watch.add(check);
            return;
        }
        // With synchronization turned off there is no later moment.
        try {
            check.run();
        } catch (RuntimeException aborted) {
            if (holder == null) {
                throw aborted;
            }
            holder.setRollbackOnly();
        }
    }

    @Override
    public int remainingSeconds() {
        ConnectionHolder holder = transactions.holder();
        return holder != null && holder.hasTimeout() && !isOver() ? holder.getTimeToLiveInSeconds() : 0;
    }

    private boolean isOver() {
        ConnectionHolder holder = transactions.holder();
        return holder != null && TransactionWatch.isOver(holder);
    }

    @Override
    public RuntimeException translate(RowloomException failure) {
        return exceptions.translate(failure);
    }
}
