package dev.rowloom.internal.tree;

import dev.rowloom.dialect.Dialect;
import java.util.List;
import java.util.Map;

/** A fragment as the user wrote it. Planning turns it into the {@link SqlText} of one engine. */
public record TemplateCall(
        String template, Map<Dialect, String> spellings, List<Node> parts, SqlText.Style style, ValueType type)
        implements Node {

    public String templateFor(Dialect dialect) {
        return spellings.getOrDefault(dialect, template);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(style);
        shape.token(template);
        shape.token(spellings);
        shape.type(type);
        shape.nodes(parts);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new TemplateCall(template, spellings, rewriter.nodes(parts), style, type);
    }
}
