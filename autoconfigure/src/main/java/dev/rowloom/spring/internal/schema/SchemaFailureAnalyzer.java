package dev.rowloom.spring.internal.schema;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Shows what {@code verify-schema} found, with no stack trace around it. */
final class SchemaFailureAnalyzer extends AbstractFailureAnalyzer<SchemaVerifier.Mismatch> {

    @Override
    protected FailureAnalysis analyze(Throwable failure, SchemaVerifier.Mismatch cause) {
        return new FailureAnalysis(
                String.valueOf(cause.getMessage()),
                "Migrate the database, or correct the table classes. If some of these tables are not meant to be in"
                        + " this database, name the classes or packages of the others in rowloom.tables.",
                cause);
    }
}
