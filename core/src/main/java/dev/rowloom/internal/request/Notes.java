package dev.rowloom.internal.request;

import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.ValueType;
import java.util.List;
import java.util.function.Function;

/** What a projection says about requests. Its paths are in Java's names. */
public final class Notes {

    private Notes() {}

    /** Fields that no request can name. */
    public record Hiding(List<String> paths) implements Note {}

    /** The only fields that a request can filter by, or else sort by. */
    public record Only(boolean filter, List<String> paths) implements Note {}

    /**
     * A key of filters that a function turns into a condition.
     *
     * @param path the object that it belongs to, then its name
     */
    public record Rule(String path, ValueType operand, boolean takesList, Function<Object, Node> condition)
            implements Note {}

    /** What a picked field keeps of the projection that it came from. */
    record Access(boolean filterable, boolean sortable) implements Note {}

    /** The hidden values of the projection that a picked one came from. */
    record Secrets(List<Node> values) implements Note {}
}
