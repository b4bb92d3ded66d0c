package dev.rowloom.internal.tree;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.text.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The row filters of a connection, by table. */
public final class RowRules {

    private final Map<String, List<RowRule>> byName = new HashMap<>();

    public RowRules(Collection<RowRule> rules) {
        for (RowRule rule : new LinkedHashSet<>(rules)) {
            byName.computeIfAbsent(nameOf(rule.table()), name -> new ArrayList<>())
                    .add(rule);
        }
    }

    public boolean isEmpty() {
        return byName.isEmpty();
    }

    /** Returns the rules of a table. One that is declared with no schema may be in any, so it gets those of all. */
    public List<RowRule> of(TableRef table) {
        if (isEmpty()
                || table.identity().origin() != TableRef.Origin.STORED
                || table.customization() instanceof ConstantRows) {
            return List.of();
        }
        List<RowRule> named = byName.getOrDefault(nameOf(table), List.of());
        String schema = named.isEmpty() ? null : schemaOf(table);
        return schema == null
                ? named
                : named.stream()
                        .filter(rule -> schema.equals(Objects.requireNonNullElse(schemaOf(rule.table()), schema)))
                        .toList();
    }

    /** Tells whether an insert gets this column's value from the current tenant. */
    public boolean fills(Column column) {
        return of(column.table()).stream()
                .anyMatch(rule -> rule instanceof RowRule.Tenant tenant && tenant.isNamedAs(column.name()));
    }

    /** Refuses to opt out of a filter that is not here, since the one that was meant would still apply. */
    public void requireKnown(List<RowRule> rules) {
        for (RowRule rule : rules) {
            if (!of(rule.table()).contains(rule)) {
                throw new QueryDefinitionException("withoutRowFilter(..) was given a filter of " + rule.table()
                        + " that this connection does not have. Pass the same instance that was registered.");
            }
        }
    }

    private static String nameOf(TableRef table) {
        return Names.folded(Names.lastPart(table.identity().name()));
    }

    private static @Nullable String schemaOf(TableRef table) {
        List<String> parts = Names.parts(table.qualifiedName());
        return parts.size() < 2 ? null : Names.folded(parts.get(parts.size() - 2));
    }
}
