package dev.rowloom.internal.jdbc;

import java.sql.SQLException;
import javax.sql.DataSource;

/** Recognizes a data source that hands out connections in the middle of someone else's transaction. */
final class ForeignTransactions {

    private static final String SPRINGS_PROXY = "org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy";

    private ForeignTransactions() {}

    /** Rowloom commits each statement outside its own transactions, and would commit that transaction with it. */
    static void refuse(DataSource dataSource) {
        if (isSpringsProxy(dataSource)) {
            throw new IllegalArgumentException(
                    "This data source is or wraps Spring's TransactionAwareDataSourceProxy, so Rowloom would commit Spring's"
                            + " transactions midway. Inject the QueryConnection or QueryConnection.Builder bean, which joins"
                            + " them, or pass the proxy's target to stay outside them.");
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
