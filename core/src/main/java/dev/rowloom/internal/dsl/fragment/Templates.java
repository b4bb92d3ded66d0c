package dev.rowloom.internal.dsl.fragment;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Template;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.TemplateCall;
import dev.rowloom.internal.type.ValueType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Makes the node of a fragment, and checks its templates while the line that wrote them is still on the stack. */
final class Templates {

    private Templates() {}

    static TemplateCall call(
            String template,
            Map<Dialect, String> spellings,
            List<Node> parts,
            SqlText.Style style,
            ValueType type,
            TemplateCall.Promise promise) {
        check(Objects.requireNonNull(template, "template"), parts.size());
        spellings.forEach((dialect, spelling) -> Template.parseForDriver(
                spelling, parts.size(), Engine.of(dialect).lexicalRules()));
        return new TemplateCall(template, spellings, parts, style, type, promise);
    }

    static Map<Dialect, String> plus(Map<Dialect, String> spellings, Dialect dialect, String template) {
        Map<Dialect, String> more = new HashMap<>(spellings);
        more.put(Objects.requireNonNull(dialect, "dialect"), Objects.requireNonNull(template, "template"));
        return Map.copyOf(more);
    }

    static List<Node> parts(SqlPart... parts) {
        return Lists.map(Arrays.asList(parts), Unwrap::part);
    }

    /** The engine is not known yet, so a template must be well formed by the rules of at least one. */
    private static void check(String template, int parts) {
        QueryDefinitionException first = null;
        for (Dialect dialect : Dialect.values()) {
            try {
                Template.parse(template, parts, Engine.of(dialect).lexicalRules());
                return;
            } catch (QueryDefinitionException e) {
                first = first == null ? e : first;
                if (!Template.hasDisputedQuoting(template)) {
                    break;
                }
            }
        }
        throw Objects.requireNonNull(first);
    }
}
