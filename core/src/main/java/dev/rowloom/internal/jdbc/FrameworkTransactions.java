package dev.rowloom.internal.jdbc;

import javax.sql.DataSource;

/**
 * Lets a connection on a plain data source join the transactions of a framework. The framework's module offers one to
 * {@link ServiceLoader}, so that this module depends on none.
 */
public interface FrameworkTransactions {

    /** Returns a provider that joins the framework's transaction on the data source, and is {@code own} outside one. */
    ConnectionProvider joining(DataSource dataSource, ConnectionProvider own);
}
