package dev.rowloom.internal.write;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A row of an insert whose columns were each set by name, and not taken from a record. */
public final class SetByName extends AbstractMap<Column, Node> {
    private final Map<Column, Node> values;

    public SetByName(Map<Column, Node> values) {
        this.values = values;
    }

    @Override
    public Set<Map.Entry<Column, Node>> entrySet() {
        return values.entrySet();
    }

    @Override
    public boolean containsKey(Object column) {
        return values.containsKey(column);
    }

    @Override
    public @Nullable Node get(Object column) {
        return values.get(column);
    }
}
