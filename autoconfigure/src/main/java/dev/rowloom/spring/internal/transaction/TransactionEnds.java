package dev.rowloom.spring.internal.transaction;

import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Has each transaction manager tell when its own transaction ends. With transactions of two databases on one thread,
 * Spring's callbacks do not say which of them they are for.
 */
public final class TransactionEnds implements BeanPostProcessor, PriorityOrdered {

    /** Is bound to the thread from just before the commit or rollback until after the last callback. */
    private record Mark(ConnectionHolder holder) {}

    static boolean hasEnded(ConnectionHolder holder) {
        return TransactionSynchronizationManager.hasResource(new Mark(holder));
    }

    /** Tells whether a manager that is followed is ending a transaction of any database on this thread. */
    static boolean isAnyEnding() {
        return TransactionSynchronizationManager.getResourceMap().keySet().stream()
                .anyMatch(Mark.class::isInstance);
    }

    static void follow(ConfigurableTransactionManager manager, DataSource dataSource) {
        // A copy, since the application may have given a list that cannot change.
        List<TransactionExecutionListener> listeners = new ArrayList<>(manager.getTransactionExecutionListeners());
        listeners.add(new Listener(dataSource));
        manager.setTransactionExecutionListeners(listeners);
    }

    /** Early, so that it also sees a manager that another post-processor needs. */
    @Override
    public int getOrder() {
        return 0;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof ConfigurableTransactionManager manager) {
            DataSource dataSource = DataSourceTransactions.managedBy(manager);
            if (dataSource != null) {
                follow(manager, dataSource);
            }
        }
        return bean;
    }

    private record Listener(DataSource dataSource) implements TransactionExecutionListener {

        @Override
        public void beforeCommit(TransactionExecution transaction) {
            mark(transaction);
        }

        @Override
        public void beforeRollback(TransactionExecution transaction) {
            mark(transaction);
        }

        @Override
        public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
            unmark(transaction);
        }

        @Override
        public void afterRollback(TransactionExecution transaction, @Nullable Throwable failure) {
            unmark(transaction);
        }

        private void mark(TransactionExecution transaction) {
            ConnectionHolder holder = holderOf(transaction);
            if (holder != null && !hasEnded(holder)) {
                TransactionSynchronizationManager.bindResource(new Mark(holder), true);
                TransactionWatch.ending(holder);
            }
        }

        private void unmark(TransactionExecution transaction) {
            ConnectionHolder holder = holderOf(transaction);
            if (holder != null) {
                TransactionSynchronizationManager.unbindResourceIfPossible(new Mark(holder));
            }
        }

        /** Listeners also hear of savepoints, which end no transaction. */
        private @Nullable ConnectionHolder holderOf(TransactionExecution transaction) {
            return transaction.isNewTransaction()
                    ? (ConnectionHolder) TransactionSynchronizationManager.getResource(dataSource)
                    : null;
        }
    }
}
