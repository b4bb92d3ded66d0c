package dev.rowloom.internal.pipeline;

import dev.rowloom.DatabaseException;
import dev.rowloom.RowMappingException;
import dev.rowloom.RowloomException;
import dev.rowloom.internal.catalog.Assumptions;
import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.SqlError;
import dev.rowloom.internal.jdbc.Invocation;
import dev.rowloom.internal.jdbc.PlanningLease;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.spi.ConnectionProvider;
import java.sql.Connection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives each statement of a connection the facts of the database that it goes to. */
final class SchemaKnowledge {

    private final KnownTables known = new KnownTables(System::nanoTime);
    private final @Nullable ConnectionProvider connections;
    private final int timeoutSeconds;

    SchemaKnowledge(Settings settings) {
        this.connections = settings.connections();
        this.timeoutSeconds = settings.timeoutSeconds();
    }

    long now() {
        return known.now();
    }

    SchemaFacts on(Connection connection, Engine engine, StatementNode statement) {
        return new SchemaSession(known, connection, engine, statement, timeoutSeconds);
    }

    /**
     * Does work before a statement has its connection, and borrows one at the first question.
     *
     * @throws PlanningLease.Unavailable if there is none to be had
     */
    <T extends @Nullable Object> T borrowing(Engine engine, StatementNode statement, Function<SchemaFacts, T> work) {
        if (connections == null) {
            return work.apply(SchemaFacts.NONE);
        }
        PlanningLease lease = new PlanningLease(connections, statement);
        try {
            return work.apply(new SchemaFacts() {
                private @Nullable SchemaFacts session;

                @Override
                public @Nullable StoredTable named(String name) {
                    return session().named(name);
                }

                @Override
                public @Nullable String schemaOf(String name) {
                    return session().schemaOf(name);
                }

                private SchemaFacts session() {
                    SchemaFacts facts = session == null ? on(lease.connection(), engine, statement) : session;
                    session = facts;
                    return facts;
                }
            });
        } catch (Error e) {
            lease.after(e, engine);
            throw e;
        } finally {
            lease.close();
        }
    }

    void doubt(Assumptions assumed) {
        known.doubt(assumed.names());
    }

    /** Has a statement's tables read again if its failure could come from a migration. */
    void afterFailure(Invocation call, RowloomException failure) {
        if (failure instanceof DatabaseException e
                ? SqlError.of(e.getCause()).mayFollowMigration()
                : failure instanceof RowMappingException) {
            doubt(call.plan().assumptions());
            known.doubt(Lists.map(Shape.withTables(call.statement()).tables(), TableRef::qualifiedName));
        }
    }
}
