package dev.rowloom.internal.tree;

import java.util.List;

/** A fragment for one engine: each part stands between two texts. */
public record SqlText(List<String> texts, List<Node> parts, Style style, ValueType type) implements Node {

    /** What a fragment is. */
    public enum Style {
        RAW,
        SCALAR,
        AGGREGATE
    }

    public SqlText with(List<Node> otherParts) {
        return new SqlText(texts, otherParts, style, type);
    }

    @Override
    public SqlText rewrite(Rewriter rewriter) {
        return with(rewriter.nodes(parts));
    }
}
