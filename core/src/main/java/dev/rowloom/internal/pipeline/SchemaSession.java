package dev.rowloom.internal.pipeline;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.dialect.Catalog;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.WriteNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The facts of the database behind one JDBC connection, for one statement. What is not known yet is read on that connection. */
final class SchemaSession implements SchemaFacts {

    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    /** A transaction stays on its thread, so this tells whether it has read the catalog. */
    private static final ThreadLocal<Long> READS = ThreadLocal.withInitial(() -> 0L);

    private final KnownTables known;
    private final Connection connection;
    private final Engine engine;
    private final StatementNode statement;
    private final int timeoutSeconds;
    private final long started;
    private final @Nullable Catalog catalog;
    private KnownTables.@Nullable Site site;
    private @Nullable String searchPath;
    private boolean hasRead;

    private interface Read<T> {
        T from(Catalog catalog) throws SQLException;
    }

    SchemaSession(
            KnownTables known, Connection connection, Engine engine, StatementNode statement, int timeoutSeconds) {
        this.known = known;
        this.connection = connection;
        this.engine = engine;
        this.statement = statement;
        this.timeoutSeconds = timeoutSeconds;
        this.started = known.now();
        this.catalog = engine.catalog(connection);
    }

    static long readsOfThread() {
        return READS.get();
    }

    @Override
    public @Nullable StoredTable named(String name) {
        KnownTables.Entry entry = entryOf(name);
        return entry == null ? null : entry.table;
    }

    @Override
    public @Nullable String schemaOf(String name) {
        KnownTables.Entry entry = entryOf(name);
        return entry == null ? null : entry.schema;
    }

    private KnownTables.@Nullable Entry entryOf(String name) {
        Catalog reader = catalog;
        if (reader == null) {
            return null;
        }
        KnownTables.Entry entry = null;
        try {
            KnownTables.Site here = site == null ? new KnownTables.Site(reader.database(), reader.knownSchema()) : site;
            site = here;
            Map<String, KnownTables.Entry> entries = known.at(here);
            entry = entries.get(name);
            boolean fresh = entry == null || !entry.isCurrentAt(started);
            if (entry == null || fresh) {
                entry = read(reader, from -> known.entryOf(from.table(name), from.dependsOnSearchPath(name)));
                entries.put(name, entry);
            }
            return entry.dependsOnSearchPath ? onSearchPath(reader, here, name, fresh ? entry : null) : entry;
        } catch (SQLException e) {
            // The statement is still tried, and will report a database that is out of reach.
            LOG.log(System.Logger.Level.WARNING, "Could not read the catalog for the table " + name + ": " + e);
            return entry;
        }
    }

    /** @param justRead the entry that was read on this connection, if one was */
    private KnownTables.Entry onSearchPath(
            Catalog reader, KnownTables.Site here, String name, KnownTables.@Nullable Entry justRead)
            throws SQLException {
        String path = searchPath == null ? reader.searchPath() : searchPath;
        searchPath = path;
        Map<String, KnownTables.Entry> entries = known.at(new KnownTables.Site(here.database(), path));
        KnownTables.Entry entry = justRead == null ? entries.get(name) : justRead;
        if (entry == null || !entry.isCurrentAt(started)) {
            entry = read(reader, from -> known.entryOf(from.table(name), true));
        }
        entries.put(name, entry);
        return entry;
    }

    private <T> T read(Catalog reader, Read<T> read) throws SQLException {
        if (!hasRead && statement instanceof WriteNode) {
            prepareForWrite(reader);
        }
        hasRead = true;
        READS.set(READS.get() + 1);
        reader.limitQueriesTo(timeoutSeconds);
        if (!engine.driver().abortsQuietly() || connection.getAutoCommit()) {
            return read.from(reader);
        }
        Savepoint before = connection.setSavepoint();
        try {
            return read.from(reader);
        } catch (SQLException e) {
            connection.rollback(before);
            throw e;
        } finally {
            connection.releaseSavepoint(before);
        }
    }

    private void prepareForWrite(Catalog reader) {
        try {
            reader.beforeWriteTo(statement.mainTable().qualifiedName());
        } catch (SQLException e) {
            LOG.log(System.Logger.Level.DEBUG, "The write itself will report this", e);
        }
    }
}
