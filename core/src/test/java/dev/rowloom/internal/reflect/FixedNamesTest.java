package dev.rowloom.internal.reflect;

import static dev.rowloom.expr.SqlTypes.INT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.table.Table;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Only a table whose name cannot change may be kept as the target of a relation. */
class FixedNamesTest {

    private static String tenant = "a";

    static final class Plain extends Table<Plain> {
        final NumberExpr<Integer> id = primaryKey("id", INT);

        Plain() {
            super("shop", "plain", Plain::new);
        }
    }

    static final class ByField extends Table<ByField> {
        ByField() {
            super(tenant, "plain", ByField::new);
        }
    }

    static final class ByCall extends Table<ByCall> {
        ByCall() {
            super("log_" + System.nanoTime(), ByCall::new);
        }
    }

    static final class ByBranch extends Table<ByBranch> {
        ByBranch() {
            super(tenant.isEmpty() ? "a" : "b", ByBranch::new);
        }
    }

    @Test
    void onlyConstantsAreFixed() {
        assertThat(Stream.<Class<?>>of(Plain.class, ByField.class, ByCall.class, ByBranch.class)
                        .filter(FixedNames::areIn))
                .containsExactly(Plain.class);
    }
}
