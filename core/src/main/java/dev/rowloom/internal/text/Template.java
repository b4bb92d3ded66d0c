package dev.rowloom.internal.text;

import dev.rowloom.QueryDefinitionException;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A template, split at its placeholders.
 *
 * @param texts one more than there are placeholders, ready for the driver
 * @param indexes the part that each placeholder names
 * @param strayMarkers each {@code ?}, {@code $1} or {@code :name} that the engine would fill with another place's value
 */
public record Template(List<String> texts, List<Integer> indexes, List<String> strayMarkers) {

    private static final Pattern DISPUTED_QUOTING = Pattern.compile("`|\\\\|(?i:\\bq')|# |// |\\[[^{\\]]*['\"]");

    /**
     * Splits a template by one engine's rules, and checks it against the number of parts.
     *
     * @throws QueryDefinitionException if a part is missing or unused, or a quote or comment is not closed
     */
    public static Template parse(String source, int parts, Set<LexicalRule> lexicalRules) {
        Template template = new TemplateScanner(source, lexicalRules).scan();
        BitSet used = new BitSet();
        for (int index : template.indexes) {
            if (index >= parts) {
                throw refusal(
                        source, "names {" + index + "}, but is given " + parts + " part(s), which count from {0}");
            }
            used.set(index);
        }
        int unused = used.nextClearBit(0);
        if (unused < parts) {
            throw refusal(
                    source,
                    "does not use {" + unused + "}. Use that part or leave it out; inside quotes or a comment, {"
                            + unused + "} is only text");
        }
        return template;
    }

    /** Splits a template that is about to be written for an engine with these rules. */
    public static Template parseForDriver(String source, int parts, Set<LexicalRule> lexicalRules) {
        Template template = parse(source, parts, lexicalRules);
        if (!template.strayMarkers.isEmpty()) {
            throw refusal(
                    source,
                    "has a " + template.strayMarkers.get(0)
                            + " that nothing fills. Write {0} and pass param(value) as a part");
        }
        return template;
    }

    /** Tells whether a template has a quote or comment that only some engines know, which may hold any character. */
    public static boolean hasDisputedQuoting(String source) {
        return DISPUTED_QUOTING.matcher(source).find();
    }

    static QueryDefinitionException refusal(String source, String problem) {
        return new QueryDefinitionException("The template \"" + source + "\" " + problem + ".");
    }
}
