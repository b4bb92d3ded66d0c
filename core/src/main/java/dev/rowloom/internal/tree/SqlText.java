package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.List;

/**
 * A fragment for one engine: each part stands between two texts.
 *
 * @param varies whether it may give another value each time that it is computed
 * @param window whether it reads other rows of its query
 */
public record SqlText(List<String> texts, List<Node> parts, Style style, ValueType type, boolean varies, boolean window)
        implements Node {

    /** What a fragment is. */
    public enum Style {
        RAW,
        SCALAR,
        AGGREGATE
    }

    /** Makes SQL that is Rowloom's own. */
    public SqlText(List<String> texts, List<Node> parts, Style style, ValueType type) {
        this(texts, parts, style, type, false, false);
    }

    /** Returns the text, with braces for each part. */
    public String outline() {
        return String.join("{}", texts);
    }

    public SqlText with(List<Node> otherParts) {
        return new SqlText(texts, otherParts, style, type, varies, window);
    }

    @Override
    public SqlText rewrite(Rewriter rewriter) {
        return with(rewriter.nodes(parts));
    }
}
