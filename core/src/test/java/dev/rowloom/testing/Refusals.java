package dev.rowloom.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.dialect.Dialect;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** For mistakes that must be caught with no database. */
public final class Refusals {

    public static final QueryConnection OFFLINE = QueryConnection.offline(Dialect.POSTGRESQL);

    private Refusals() {}

    public static void assertRefused(ThrowingCallable mistake, String... phrases) {
        assertThatThrownBy(mistake).isInstanceOf(QueryDefinitionException.class).hasMessageContainingAll(phrases);
    }
}
