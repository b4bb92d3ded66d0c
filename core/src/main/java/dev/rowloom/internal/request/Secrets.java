package dev.rowloom.internal.request;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Definitions;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.SortSignature;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values that a projection hides, which a cursor that clients can decode must not carry. */
public final class Secrets {

    private final List<Node> hidden = new ArrayList<>();
    private final List<Node> shown = new ArrayList<>();

    private Secrets() {}

    public static Secrets of(Field fields) {
        Secrets secrets = new Secrets();
        secrets.collect(fields, false);
        secrets.hidden.removeIf(secrets::isShown);
        return secrets;
    }

    /** Returns the note by which a picked projection remembers them. */
    public Note asNote() {
        return new Notes.Secrets(List.copyOf(hidden));
    }

    /** Returns a hidden value that the cursors of a query would give away, or null. */
    public @Nullable Node leakedBy(SelectNode query, SortSignature order) {
        if (hidden.isEmpty()) {
            return null;
        }
        List<Node> keys = new ArrayList<>(query.rows().groupBy());
        query.ordering().sorts().forEach(sort -> keys.add(sort.key()));
        if (query.distinct()) {
            SelectedField.of(query.selection()).forEach(field -> keys.add(field.node()));
        }
        keys.removeIf(this::isShown);
        return hidden.stream()
                .filter(secret -> (secret instanceof Column column
                                && order.columns().contains(SortSignature.label(column)))
                        || keys.stream().anyMatch(key -> Nodes.contains(key, part -> Definitions.same(part, secret))))
                .findFirst()
                .orElse(null);
    }

    private boolean isShown(Node value) {
        return shown.stream().anyMatch(field -> Definitions.same(field, Marked.unwrap(value)));
    }

    private void collect(Field field, boolean isHidden) {
        if (field instanceof Field.Value value) {
            List<Node> into = isHidden ? hidden : shown;
            into.add(Marked.unwrap(SelectedField.of(value.selection()).get(0).node()));
            into.add(Marked.unwrap(value.node()));
        } else if (field instanceof Field.Opaque opaque) {
            opaque.sources().forEach(source -> collect(source, isHidden));
        } else if (field instanceof Field.Group group) {
            hidden.addAll(group.secrets());
            group.members().forEach(member -> collect(member.field(), isHidden || member.hidden()));
        }
    }
}
