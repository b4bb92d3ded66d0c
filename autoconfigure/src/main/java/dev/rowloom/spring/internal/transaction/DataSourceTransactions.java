package dev.rowloom.spring.internal.transaction;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.SimpleConnectionHandle;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.jta.JtaTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.function.SingletonSupplier;

/** The transactions of one data source: which manager runs them, and whether this thread is in one. */
final class DataSourceTransactions {

    private final DataSource dataSource;
    private final SingletonSupplier<PlatformTransactionManager> manager;
    private final JdbcProbe jdbc;

    DataSourceTransactions(DataSource dataSource, ObjectProvider<PlatformTransactionManager> managers) {
        this.dataSource = dataSource;
        this.manager = SingletonSupplier.of(() -> choose(managers));
        this.jdbc = new JdbcProbe(dataSource);
    }

    /** Returns the data source that transactions are bound to. */
    static DataSource target(DataSource dataSource) {
        return dataSource instanceof TransactionAwareDataSourceProxy proxy
                ? Objects.requireNonNullElse(proxy.getTargetDataSource(), dataSource)
                : dataSource;
    }

    PlatformTransactionManager manager() {
        return manager.obtain();
    }

    @Nullable
    ConnectionHolder holder() {
        return (ConnectionHolder) TransactionSynchronizationManager.getResource(dataSource);
    }

    /**
     * A bound connection is not enough: Spring also binds one under {@code SUPPORTS} and inside another data source's
     * transaction, and then commits nothing on it.
     */
    boolean isActive() {
        ConnectionHolder holder = holder();
        if (holder != null && (jdbc.isActive() || isLentByJpa(holder))) {
            return true;
        }
        return TransactionSynchronizationManager.isActualTransactionActive()
                && manager() instanceof JtaTransactionManager;
    }

    static boolean isInTransaction(DataSource dataSource, ConnectionHolder holder) {
        return isLentByJpa(holder) || new JdbcProbe(dataSource).isActive();
    }

    static boolean isLentByJpa(ConnectionHolder holder) {
        return holder.getConnectionHandle() != null
                && !(holder.getConnectionHandle() instanceof SimpleConnectionHandle);
    }

    private PlatformTransactionManager choose(ObjectProvider<PlatformTransactionManager> managers) {
        List<PlatformTransactionManager> primaryFirst = Stream.concat(
                        Stream.ofNullable(managers.getIfUnique()), managers.orderedStream())
                .toList();
        return Stream.concat(
                        primaryFirst.stream().filter(this::manages),
                        primaryFirst.stream().filter(JtaTransactionManager.class::isInstance))
                .findFirst()
                .orElseGet(this::ownManager);
    }

    private PlatformTransactionManager ownManager() {
        JdbcTransactionManager own = new JdbcTransactionManager(dataSource);
        TransactionEnds.follow(own, dataSource);
        return own;
    }

    private boolean manages(PlatformTransactionManager candidate) {
        DataSource managed = managedBy(candidate);
        return managed != null && managed.equals(dataSource);
    }

    /** JDBC's and JPA's managers both have this property, but no common type that shows it. */
    static @Nullable DataSource managedBy(TransactionManager manager) {
        BeanWrapper properties = PropertyAccessorFactory.forBeanPropertyAccess(manager);
        return properties.isReadableProperty("dataSource")
                        && properties.getPropertyValue("dataSource") instanceof DataSource managed
                ? target(managed)
                : null;
    }

    /** Only a transaction manager may ask a holder whether it is in a JDBC transaction. */
    private static final class JdbcProbe extends DataSourceTransactionManager {

        private static final long serialVersionUID = 1L;

        JdbcProbe(DataSource dataSource) {
            super(dataSource);
        }

        boolean isActive() {
            return isExistingTransaction(doGetTransaction());
        }
    }
}
