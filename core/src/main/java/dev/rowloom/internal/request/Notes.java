package dev.rowloom.internal.request;

import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a projection says about requests. Its paths are in Java's names. */
public final class Notes {

    private Notes() {}

    /** Fields that no request can name. */
    public record Hiding(List<String> paths) implements Note {}

    /** Fields that requests can filter and sort by, though their objects mask them. */
    public record Revealing(List<String> paths) implements Note {}

    /** The only fields that a save or a patch writes. */
    public record Writable(List<String> paths) implements Note {}

    /** Fields that free text is looked for in. */
    public record Searchable(List<String> paths) implements Note {}

    /** The projection's own way to match free text, and to rank the matches if it has one. */
    public record TextMatch(
            Function<String, Node> match, @Nullable Function<String, Node> rank) implements Note {}

    /** Fields whose values a request can have counted. */
    public record Facetable(List<String> paths) implements Note {}

    /** Values that a cursor may hold in the clear, though the projection does not show them. */
    public record InCursor(List<Node> values) implements Note {}

    /** The projection that a picked one came from. */
    public record PickedFrom(Selection whole) implements Note {}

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
    record Access(Serialization.@Nullable Place place, Set<Field.Flag> flags) implements Note {}

    /** What the second query of a set operation selects, whose limits on requests hold for the whole too. */
    record OtherArm(Selection selection) implements Note {}
}
