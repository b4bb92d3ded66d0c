package dev.rowloom.codegen.internal.database;

import dev.rowloom.codegen.CodegenException;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Opens connections to one database, and reports its failures without the password. */
public final class Connector {

    /** Work on an open connection. */
    public interface Work<T> {
        T on(Connection connection) throws SQLException;
    }

    private static final String H2_MEMORY = "jdbc:h2:mem:";
    private static final String SQLITE_MEMORY = "jdbc:sqlite::memory:";
    private static final Pattern SHARED_CONTAINER = Pattern.compile("(?i)TC_(REUSABLE|DAEMON)=true");

    /** PostgreSQL's driver logs a malformed URL in full. */
    private static final Logger POSTGRESQL_LOG = Logger.getLogger("org.postgresql");

    private final String url;
    private final Properties properties = new Properties();
    private final ClassLoader drivers;
    private final Secrets secrets;

    private Connector(String url, @Nullable String user, @Nullable String password, ClassLoader drivers) {
        this.url = url;
        this.drivers = drivers;
        this.secrets = new Secrets(url, password);
        if (user != null) {
            properties.setProperty("user", user);
        }
        if (password != null) {
            properties.setProperty("password", password);
        }
    }

    /** Returns a connector to a database that must exist. An embedded engine would make a file for a mistyped path. */
    public static Connector toLive(String url, @Nullable String user, @Nullable String password, ClassLoader drivers) {
        Connector connector = new Connector(url, user, password, drivers);
        if (url.startsWith("jdbc:sqlite:")) {
            connector.properties.setProperty("open_mode", "1"); // read only
        } else if (url.startsWith("jdbc:h2:") && !url.startsWith(H2_MEMORY)) {
            connector.properties.setProperty("IFEXISTS", "TRUE");
        }
        return connector;
    }

    /** Returns a connector to a new database of the URL's kind, which ends with its last connection. */
    public static Connector toThrowAway(
            @Nullable String url, @Nullable String user, @Nullable String password, ClassLoader drivers) {
        return new Connector(
                unshared(url == null || url.isBlank() ? H2_MEMORY : url, password), user, password, drivers);
    }

    String url() {
        return url;
    }

    /** Returns a connector to another database, for the same user. */
    Connector at(String other) {
        return new Connector(other, properties.getProperty("user"), properties.getProperty("password"), drivers);
    }

    private static String unshared(String url, @Nullable String password) {
        // The user's name for it could be that of a database which this JVM already has.
        String name = "rowloom_" + UUID.randomUUID().toString().replace("-", "");
        if (url.startsWith(H2_MEMORY)) {
            return H2_MEMORY + name + (url.contains(";") ? url.substring(url.indexOf(';')) : "");
        }
        if (url.equals(SQLITE_MEMORY)) {
            return "jdbc:sqlite:file:" + name + "?mode=memory&cache=shared";
        }
        if (!url.startsWith("jdbc:tc:")) {
            throw new CodegenException("Migrations and scripts run only on a throw-away database, and "
                    + new Secrets(url, password).shownUrl() + " is not one. To read it as it is, remove migrations and"
                    + " scripts. Else remove url, or set it to " + H2_MEMORY + ", " + SQLITE_MEMORY
                    + ", a jdbc:tc: URL or a server of PostgreSQL, MySQL or MariaDB.");
        }
        if (SHARED_CONTAINER.matcher(url).find()) {
            throw new CodegenException("Migrations and scripts run only on a throw-away database, and a container that"
                    + " is kept is not one. Remove TC_REUSABLE and TC_DAEMON from the url.");
        }
        // Testcontainers shares a container between equal URLs, and keeps a TC_ parameter from the database's driver.
        return url + (url.contains("?") ? "&" : "?") + "TC_ROWLOOM_RUN=" + name;
    }

    public <T> T use(Work<T> work) {
        try (Connection connection = openOrExplain()) {
            return work.on(connection);
        } catch (SQLException e) {
            throw new CodegenException("Cannot read the schema of " + secrets.shownUrl() + ": " + describe(e)
                    + "\nCheck that the user may read the database's catalog.");
        }
    }

    private Connection openOrExplain() {
        try {
            return open();
        } catch (SQLException | RuntimeException | ServiceConfigurationError | LinkageError e) {
            String remedy = url.startsWith("jdbc:tc:")
                    ? "Check that Docker runs, and that the dependencies have the driver and Testcontainers' module for it."
                    : "Check url, user and password, that the database runs, and that the dependencies have its driver.";
            throw new CodegenException("Cannot connect to " + secrets.shownUrl() + ": " + describe(e) + "\n" + remedy);
        }
    }

    /** DriverManager hides the drivers of another class loader, so this asks them itself. */
    Connection open() throws SQLException {
        Thread thread = Thread.currentThread();
        ClassLoader context = thread.getContextClassLoader();
        Level level = POSTGRESQL_LOG.getLevel();
        POSTGRESQL_LOG.setLevel(Level.OFF);
        try {
            for (ClassLoader loader : List.of(drivers, Connector.class.getClassLoader())) {
                thread.setContextClassLoader(loader); // where Testcontainers looks for its modules
                for (Driver driver : ServiceLoader.load(Driver.class, loader)) {
                    Connection connection = driver.acceptsURL(url) ? driver.connect(url, properties) : null;
                    if (connection != null) {
                        return connection;
                    }
                }
            }
            throw new SQLException("No JDBC driver accepts this URL.");
        } finally {
            thread.setContextClassLoader(context);
            POSTGRESQL_LOG.setLevel(level);
        }
    }

    private String describe(Throwable failure) {
        return describe(failure, List.of());
    }

    /** Also hides these values, which were put into SQL. */
    String describe(Throwable failure, Collection<String> values) {
        return secrets.removedFrom(Objects.requireNonNullElse(failure.getMessage(), failure.toString()), values)
                .strip();
    }

    boolean isH2() {
        return url.startsWith(H2_MEMORY);
    }
}
