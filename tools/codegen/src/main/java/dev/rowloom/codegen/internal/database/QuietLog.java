package dev.rowloom.codegen.internal.database;

import org.flywaydb.core.api.logging.Log;
import org.flywaydb.core.api.logging.LogCreator;

/** Drops Flyway's log, which tells of a database that the user never sees. Its failures are also thrown. */
public final class QuietLog implements LogCreator, Log {

    @Override
    public Log createLogger(Class<?> source) {
        return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Flyway 11 needs it, and Spring Boot 3.5 can put that version on the class path
    public boolean isDebugEnabled() {
        return false;
    }

    @Override
    public void debug(String message) {}

    @Override
    public void info(String message) {}

    @Override
    public void notice(String message) {}

    @Override
    public void warn(String message) {}

    @Override
    public void error(String message) {}

    @Override
    public void error(String message, Exception cause) {}
}
