package dev.rowloom.internal.plan.resolve;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.text.Keywords;
import dev.rowloom.internal.text.Template;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TemplateCall;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives each fragment the engine's template, with a part at each placeholder and raw fragments written in place. */
final class ChooseTemplates extends Rewriter {

    private static final Pattern OPENS_ROWS =
            Pattern.compile("(?is)(.*\\b(?:in|exists|any|all|some|from|join|lateral|as|array)\\s*)\\(\\s*");
    private static final Pattern CLOSES = Pattern.compile("(?s)\\s*\\)(.*)");

    private final Engine engine;

    ChooseTemplates(Engine engine) {
        this.engine = engine;
    }

    @Override
    public Node node(Node node) {
        if (!(node instanceof TemplateCall call)) {
            return super.node(node);
        }
        List<Node> given = nodes(call.parts());
        Template template =
                Template.parseForDriver(call.templateFor(engine.dialect()), given.size(), engine.lexicalRules());
        List<String> texts = new ArrayList<>(List.of(template.texts().get(0)));
        List<Node> parts = new ArrayList<>();
        for (int i = 0; i < template.indexes().size(); i++) {
            Node part = given.get(template.indexes().get(i));
            if (part instanceof SqlText raw && raw.style() == SqlText.Style.RAW) {
                extendLast(texts, raw.texts().get(0));
                texts.addAll(raw.texts().subList(1, raw.texts().size()));
                parts.addAll(raw.parts());
            } else {
                parts.add(part);
                texts.add("");
            }
            extendLast(texts, template.texts().get(i + 1));
        }
        dropDoubleBrackets(texts, parts);
        boolean window = call.promise().window() || Keywords.hasWindow(String.join("{}", texts));
        return new SqlText(
                List.copyOf(texts),
                List.copyOf(parts),
                call.style(),
                call.type(),
                !call.promise().deterministic(),
                window);
    }

    /** A subquery brings its own brackets, and SQLite takes {@code in ((select ..))} for its first row alone. */
    private static void dropDoubleBrackets(List<String> texts, List<Node> parts) {
        for (int i = 0; i < parts.size(); i++) {
            if (parts.get(i) instanceof Subquery) {
                Matcher before = OPENS_ROWS.matcher(texts.get(i));
                Matcher after = CLOSES.matcher(texts.get(i + 1));
                if (before.matches() && after.matches()) {
                    texts.set(i, before.group(1));
                    texts.set(i + 1, after.group(1));
                }
            }
        }
    }

    private static void extendLast(List<String> texts, String more) {
        texts.set(texts.size() - 1, texts.get(texts.size() - 1) + more);
    }
}
