package dev.rowloom.spring.internal.transaction;

import javax.sql.DataSource;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.support.ResourceHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** What Spring has bound to this thread beside one connection. */
final class BoundResources {

    private static final boolean HAS_JPA = ClassUtils.isPresent(
            "org.springframework.orm.jpa.EntityManagerHolder", BoundResources.class.getClassLoader());

    private BoundResources() {}

    /**
     * Tells whether no other resource, such as a database or a broker, could have a transaction here. An entity manager
     * does not count: a transaction of JPA binds its connection too.
     */
    static boolean hasOnly(ConnectionHolder holder) {
        return TransactionSynchronizationManager.getResourceMap().values().stream()
                .noneMatch(resource -> resource instanceof ResourceHolder
                        && !resource.equals(holder)
                        && !(HAS_JPA && resource instanceof EntityManagerHolder));
    }

    /** Tells whether this thread is also in a transaction of another database. */
    static boolean hasTransactionBeside(ConnectionHolder holder) {
        return TransactionSynchronizationManager.getResourceMap().entrySet().stream()
                .anyMatch(bound -> bound.getKey() instanceof DataSource source
                        && bound.getValue() instanceof ConnectionHolder other
                        && !other.equals(holder)
                        && DataSourceTransactions.isInTransaction(source, other));
    }
}
