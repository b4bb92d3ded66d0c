package dev.rowloom.internal.tree;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.internal.text.Keywords;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.Map;

/** A fragment as the user wrote it. Planning turns it into the {@link SqlText} of one engine. */
public record TemplateCall(
        String template,
        Map<Dialect, String> spellings,
        List<Node> parts,
        SqlText.Style style,
        ValueType type,
        Promise promise)
        implements Node {
    /** What the user says of a fragment's value. */
    public record Promise(boolean deterministic, boolean window) {
        public static final Promise NONE = new Promise(false, false);
    }

    /** Tells whether it reads other rows of its query, on any engine. */
    public boolean isWindow() {
        return promise.window
                || Keywords.hasWindow(template)
                || spellings.values().stream().anyMatch(Keywords::hasWindow);
    }

    public String templateFor(Dialect dialect) {
        return spellings.getOrDefault(dialect, template);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(style);
        shape.number((promise.deterministic ? 1 : 0) + (promise.window ? 2 : 0));
        shape.token(template);
        shape.token(spellings);
        shape.type(type);
        shape.nodes(parts);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new TemplateCall(template, spellings, rewriter.nodes(parts), style, type, promise);
    }
}
