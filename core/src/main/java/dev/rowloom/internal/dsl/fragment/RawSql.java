package dev.rowloom.internal.dsl.fragment;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.fragment.RawFragment;
import dev.rowloom.internal.text.SqlComments;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.TemplateCall;
import dev.rowloom.internal.type.ValueType;
import java.util.Map;

/** A raw fragment. */
public record RawSql(TemplateCall node) implements RawFragment {

    public static RawFragment of(String template, SqlPart... parts) {
        return new RawSql(Templates.call(
                template,
                Map.of(),
                Templates.parts(parts),
                SqlText.Style.RAW,
                ValueType.STRING,
                TemplateCall.Promise.NONE));
    }

    public static RawFragment comment(String key, String value) {
        return of(SqlComments.of(key, value));
    }

    @Override
    public RawFragment on(Dialect dialect, String template) {
        Map<Dialect, String> spellings = Templates.plus(node.spellings(), dialect, template);
        return new RawSql(
                Templates.call(node.template(), spellings, node.parts(), node.style(), node.type(), node.promise()));
    }
}
