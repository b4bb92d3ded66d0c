package dev.rowloom.internal.pipeline;

import dev.rowloom.DatabaseException;
import dev.rowloom.RowCountException;
import dev.rowloom.RowloomException;
import dev.rowloom.internal.dialect.GuardError;
import dev.rowloom.internal.dialect.SqlError;
import dev.rowloom.internal.jdbc.Invocation;
import java.util.List;

/** Explains the errors that Rowloom's own SQL raises, where only the database can tell that a result would be wrong. */
final class GuardFailures {

    private GuardFailures() {}

    static RowloomException explain(DatabaseException failure, Invocation call) {
        String query = "Query \"" + call.statement().name() + "\"";
        GuardError refusal = GuardError.of(failure.getCause());
        List<String> relations = call.plan().guardedRelations();
        RowloomException explained = failure;
        if (refusal != null) {
            explained = new RowloomException(query + " failed, because " + refusal.explanation(), failure);
        } else if (!relations.isEmpty() && SqlError.of(failure.getCause()) == SqlError.SEVERAL_ROWS) {
            explained = new RowCountException(
                    query + " found several rows where it takes one. No unique index backs the relation "
                            + String.join(" or ", relations)
                            + ": remove the repeats and add one, or declare it with hasMany(..) and take first(..).",
                    false);
            explained.addSuppressed(failure);
        }
        return explained;
    }
}
