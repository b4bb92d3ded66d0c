package dev.rowloom.internal.plan.paging;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.plan.support.Origins;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.Set;

/** Refuses a cursor whose key would not find its row again, because the column is not of its declared type. */
final class CheckCursorKeys extends Rewriter {

    private static final Set<Kind> EXACT_NUMBERS = Set.of(Kind.INT, Kind.BIGINT, Kind.DECIMAL);

    private final Engine engine;
    private final SchemaFacts facts;

    CheckCursorKeys(Engine engine, SchemaFacts facts) {
        this.engine = engine;
        this.facts = facts;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        if (!(statement instanceof SelectNode select)
                || !select.extras().paging().mode().isByCursor()
                || engine.has(Trait.POSITIONS_ARE_AS_STORED)) {
            return statement;
        }
        Origins origins = new Origins(select, facts);
        for (SortItem sort : select.ordering().sorts()) {
            for (Node origin : origins.of(sort.key())) {
                StoredColumn stored = origins.stored(origin);
                if (stored == null) {
                    continue;
                }
                if (Origins.isSortedByNumber(origin, stored, engine)) {
                    if (origins.direct(sort.key()).contains(origin)) {
                        throw refusal(origin, stored, "nativeEnumOf(..), or sort by concat(\"\") of it");
                    }
                } else if (!readsExactly(origin.type(), stored)) {
                    throw refusal(
                            origin,
                            stored,
                            stored.kind() == null
                                    ? "the type that it has"
                                    : stored.kind().name());
                }
            }
        }
        return statement;
    }

    /** A narrower exact number is an error where it does not hold a value, and a wider type loses nothing. */
    private static boolean readsExactly(ValueType declared, StoredColumn stored) {
        Kind actual = stored.kind();
        if (stored.type().fits(declared) || actual == null) {
            return true;
        }
        return switch (declared.kind()) {
            case INT, BIGINT, DECIMAL -> EXACT_NUMBERS.contains(actual);
            case DOUBLE -> actual == Kind.INT;
            case LOCAL_DATE_TIME -> actual == Kind.LOCAL_DATE;
            case STRING -> actual != Kind.DOUBLE && actual != Kind.BYTES;
            default -> false;
        };
    }

    private static QueryDefinitionException refusal(Node column, StoredColumn stored, String remedy) {
        return new QueryDefinitionException("A cursor would skip or repeat rows, because its key " + column
                + " is declared as " + column.type().storage() + ", but its type is "
                + stored.spelling().full() + ". Declare it as " + remedy + ".");
    }
}
