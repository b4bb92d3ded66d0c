package dev.rowloom.internal.render;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads from a template where brackets are needed, so that no dialect has to state a precedence. */
final class Brackets {

    private static final Pattern CALL_START = Pattern.compile("\\w+\\(");
    private static final Pattern OPENS_ARGUMENT = Pattern.compile("(?s).*[(,]\\s*");
    private static final Pattern CLOSES_ARGUMENT = Pattern.compile("(?s)\\s*[),].*");

    private Brackets() {}

    /** Tells whether an operator's template is one call or one CASE, which can be an operand as it is. */
    static boolean isClosed(String template) {
        if (template.startsWith("case ") && template.endsWith(" end")) {
            return true;
        }
        Matcher call = CALL_START.matcher(template);
        if (!call.lookingAt()) {
            return false;
        }
        int depth = 1;
        int at = call.end();
        while (depth > 0) {
            char c = template.charAt(at++);
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        }
        return at == template.length();
    }

    /** Tells whether what stands between two texts is a whole argument of a call. */
    static boolean isWholeArgument(String before, String after) {
        return OPENS_ARGUMENT.matcher(before).matches()
                && CLOSES_ARGUMENT.matcher(after).matches();
    }
}
