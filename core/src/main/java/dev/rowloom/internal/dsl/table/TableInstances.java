package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.TableInstanceId;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.table.Table;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes a table with another identity. Its columns are made by field initializers, which take no argument, so the
 * identity travels to its constructor in a thread-local.
 */
final class TableInstances {

    /** What the next table made on this thread is. */
    record Use(
            @Nullable String alias,
            @Nullable Relation relation,
            @Nullable Node customization,
            @Nullable TableInstanceId fresh) {}

    /** What ties a relation's target to its owner, as functions of each instance that stands for it. */
    record JoinCondition<T>(Function<T, Node> on, Function<T, List<SortItem>> order) {
        JoinCondition(Function<T, Node> on) {
            this(on, table -> List.of());
        }
    }

    private static final Use PLAIN = new Use(null, null, null, null);
    private static final ThreadLocal<@Nullable Use> PENDING = new ThreadLocal<>();
    private static final ClassValue<AtomicBoolean> TRIED = new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> factory) {
            return new AtomicBoolean();
        }
    };

    private TableInstances() {}

    static <T extends Table<T>> TableState<T> stateFor(@Nullable String schema, String name, Supplier<T> factory) {
        Use pending = PENDING.get();
        Use use = pending == null ? PLAIN : pending;
        PENDING.set(null);
        TableRef.Identity identity = new TableRef.Identity(
                TableRef.Origin.STORED,
                schema == null ? null : Names.require(schema, "name of a schema"),
                Names.require(name, "name of a table"),
                use.alias,
                use.relation,
                use.fresh);
        return new TableState<>(
                new TableRef(identity, use.customization, null), use, Objects.requireNonNull(factory, "factory"));
    }

    /** @param tie null unless the use has a relation */
    @SuppressWarnings("ReferenceEquality") // it asks whether this very use was taken
    static <T extends Table<T>> T make(Supplier<T> factory, Use use, @Nullable JoinCondition<T> tie) {
        // The first call may initialize the class, and a constant made there would take the identity.
        AtomicBoolean tried = TRIED.get(factory.getClass());
        if (!tried.get()) {
            Objects.requireNonNull(factory.get(), "A table's factory returned null");
            tried.set(true);
        }
        T table;
        PENDING.set(use);
        try {
            table = factory.get();
        } finally {
            PENDING.set(null);
        }
        TableState<T> state = TableState.of(table);
        if (state.use() != use) {
            throw new QueryDefinitionException(
                    "The factory of " + state.ref().qualifiedName()
                            + " must make a new table each time, and no other before it. Pass a constructor reference, as in Album::new.");
        }
        if (tie != null) {
            state.relate(table, tie);
        }
        return table;
    }
}
