package dev.rowloom.spi;

import java.util.ServiceLoader;
import javax.sql.DataSource;

/**
 * Lets a connection on a plain data source join the transactions of a framework. A starter implements it, and
 * offers it to {@link ServiceLoader}.
 */
public interface FrameworkTransactions {

    /** Returns a provider that joins the framework's transaction on the data source, and is {@code own} outside one. */
    ConnectionProvider joining(DataSource dataSource, ConnectionProvider own);
}
