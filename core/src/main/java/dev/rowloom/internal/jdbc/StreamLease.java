package dev.rowloom.internal.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A stream's hold on a connection. */
interface StreamLease {

    Connection connection();

    /** Gives the connection back, once the statement is closed. The failure is what ended the stream, if any did. */
    void end(@Nullable Throwable failure) throws SQLException;
}
