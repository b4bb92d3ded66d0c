package dev.rowloom.internal.jdbc;

import dev.rowloom.spi.ConnectionProvider;
import dev.rowloom.spi.FrameworkTransactions;
import java.sql.SQLException;
import java.util.List;
import java.util.ServiceLoader;
import javax.sql.DataSource;

/** Keeps a connection on a plain data source from committing beside, or in the middle of, someone else's transaction. */
public final class ForeignTransactions {

    private static final String SPRINGS_PROXY = "org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy";

    private static final List<FrameworkTransactions> FRAMEWORKS =
            ServiceLoader.load(FrameworkTransactions.class, ForeignTransactions.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();

    private ForeignTransactions() {}

    /** Returns the provider for a data source that an application has passed by hand. */
    public static ConnectionProvider providerFor(DataSource dataSource) {
        refuse(dataSource);
        ConnectionProvider provider = new JdbcTransactions(dataSource);
        for (FrameworkTransactions framework : FRAMEWORKS) {
            provider = framework.joining(dataSource, provider);
        }
        return provider;
    }

    /** Rowloom commits each statement outside its own transactions, and would commit that transaction with it. */
    private static void refuse(DataSource dataSource) {
        if (isSpringsProxy(dataSource)) {
            throw new IllegalArgumentException(
                    "This data source is or wraps Spring's TransactionAwareDataSourceProxy, so Rowloom would commit Spring's"
                            + " transactions midway. Inject the QueryConnection or QueryConnection.Builder bean, which joins"
                            + " them.");
        }
    }

    private static boolean isSpringsProxy(DataSource dataSource) {
        try {
            Class<?> proxy =
                    Class.forName(SPRINGS_PROXY, false, dataSource.getClass().getClassLoader());
            return proxy.isInstance(dataSource) || dataSource.isWrapperFor(proxy);
        } catch (ClassNotFoundException | SQLException | RuntimeException cannotTell) {
            return false; // no Spring, or a router that has no target until a request chooses one
        }
    }
}
