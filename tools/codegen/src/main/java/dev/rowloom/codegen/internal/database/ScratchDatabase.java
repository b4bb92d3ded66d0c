package dev.rowloom.codegen.internal.database;

import dev.rowloom.codegen.CodegenException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A database that is made on the user's server for one run, and dropped after it. */
public final class ScratchDatabase {

    private static final Pattern SERVER =
            Pattern.compile("(jdbc:(postgresql|mysql|mariadb):(?:\\w+:)?//[^/?]*)/?[^?]*(\\?.*)?");

    /** A driver prefers these to the database in the URL's path. */
    private static final Pattern OTHER_DATABASE = Pattern.compile("(?i)[?&,(](dbname|pgdbname|database|service)=");

    private ScratchDatabase() {}

    public static boolean isServer(@Nullable String url) {
        return url != null && SERVER.matcher(url).matches();
    }

    /** Migrates a new database, does the work on it and drops it. The database that the URL names is only connected to. */
    public static <T> T use(Connector server, Migrator migrator, Connector.Work<T> work) {
        Matcher url = SERVER.matcher(server.url());
        if (!url.matches() || OTHER_DATABASE.matcher(server.url()).find()) {
            throw new CodegenException(
                    "The url must name its database in its path, and not in a property, so that a scratch database can take its place.");
        }
        boolean postgres = url.group(2).equals("postgresql");
        String name = "rowloom_scratch_" + UUID.randomUUID().toString().replace("-", "");
        Connector scratch = server.at(url.group(1) + "/" + name + Objects.requireNonNullElse(url.group(3), ""));
        return server.use(own -> {
            migrator.requireNoMatch(reachingOut(postgres, own));
            try (Statement statement = own.createStatement()) {
                create(statement, name, server);
                try {
                    migrator.migrate(scratch);
                    return scratch.use(work);
                } finally {
                    statement.execute("drop database " + name + (postgres ? " with (force)" : ""));
                }
            }
        });
    }

    private static void create(Statement statement, String name, Connector server) {
        try {
            statement.execute("create database " + name);
        } catch (SQLException e) {
            throw new CodegenException(
                    "Cannot make a scratch database for the migrations: " + server.describe(e, List.of())
                            + "\nLet the user create databases named rowloom_scratch_*. To read the database as it is, remove migrations, scripts and changelog.");
        }
    }

    /** Returns what finds SQL that would change another database. On MySQL and MariaDB a table's name can reach one. */
    private static Pattern reachingOut(boolean postgres, Connection server) throws SQLException {
        if (postgres) {
            return Pattern.compile("(?i)\\b(?:create|alter|drop)\\s+database\\b|(?m:^\\\\c(?:onnect)?\\s)");
        }
        StringJoiner others = new StringJoiner("|", "(?:", ")");
        try (ResultSet databases = server.getMetaData().getCatalogs()) {
            while (databases.next()) {
                if (!databases.getString(1).equalsIgnoreCase("information_schema")) {
                    others.add(Pattern.quote(databases.getString(1)));
                }
            }
        }
        return Pattern.compile(
                "(?i)\\b(?:create|drop)\\s+(?:database|schema)\\b|\\balter\\s+(?:database|schema)\\s+(?!default|char|collate)"
                        + "|(?:schema|catalog)Name\"?\\s*[=:]" // Liquibase's
                        + "|(?m:(?:^|;)\\s*use\\s+(?!index|key))"
                        + "|\\b(?:table|tables|into|from|update|join|view|exists|truncate|trigger|procedure|function|event|sequence|to|on(?=\\s+\\S+\\s*(?:\\(|for\\b)))\\s+[`\"]?"
                        + others.add("(?!)") + "[`\"]?\\s*\\.");
    }
}
