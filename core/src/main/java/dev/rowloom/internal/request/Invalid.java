package dev.rowloom.internal.request;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Words the faults of a request. A name from it is shown short and on one line, and a value never. */
public final class Invalid {

    private static final int LONGEST_NAME = 60;
    private static final int LONGEST_PARAMETER = 500;
    private static final Pattern UNSEEN = Pattern.compile("[\\p{C}\\p{Z}&&[^ ]]");
    private static final Pattern IGNORED = Pattern.compile("[\\p{C}\\p{Z}_-]");
    private static final Pattern PADDING =
            Pattern.compile("^[\\p{Cf}\\p{Z}\\s]++|(?<![\\p{Cf}\\p{Z}\\s])[\\p{Cf}\\p{Z}\\s]++$");

    private Invalid() {}

    public static InvalidQueryException at(String path, String problem) {
        return new InvalidQueryException(path, problem, List.of());
    }

    /** Refuses the name of a {@code what}, such as a field or an operator. */
    public static InvalidQueryException unknown(String path, String what, String name, Collection<String> choices) {
        String near = nearest(name, choices);
        String hint = near == null
                ? ""
                : " It differs from \"" + near + "\" only in case, spacing or an invisible character.";
        return new InvalidQueryException(
                path, "There is no " + what + " \"" + shown(name) + "\"." + hint, List.copyOf(choices));
    }

    /** Returns the name of a query parameter as the path of an error. */
    public static String parameter(String name) {
        return shown(name, LONGEST_PARAMETER);
    }

    public static InvalidQueryException repeated(String parameter) {
        return at(parameter(parameter), "It is given twice, and one of the two would be lost. Give it once.");
    }

    /** Throws if an amount is above its limit. */
    public static void requireWithin(RequestLimits limits, Limit limit, long amount, String path, String things) {
        if (amount > limits.get(limit)) {
            throw at(path, "It passes the limit of " + limits.get(limit) + " " + things + ".");
        }
    }

    public static @Nullable String nearest(String name, Collection<String> choices) {
        String wanted = folded(name);
        return choices.stream()
                .filter(choice -> folded(choice).equals(wanted))
                .findFirst()
                .orElse(null);
    }

    static String child(String path, String name) {
        return path.isEmpty() ? shown(name) : path + "." + shown(name);
    }

    public static String shown(String name) {
        return shown(name, LONGEST_NAME);
    }

    public static String shown(String name, int longest) {
        String cut = name.length() > longest ? name.substring(0, longest) + "..." : name;
        return isPlain(cut)
                ? cut
                : UNSEEN.matcher(cut)
                        .replaceAll(match -> String.format(
                                Locale.ROOT, "<U+%04X>", match.group().codePointAt(0)));
    }

    /** Removes spaces of any kind, and a byte-order mark, from both ends. */
    public static String stripped(String text) {
        return isPlain(text) ? text : PADDING.matcher(text).replaceAll("");
    }

    /** Spares nearly every name of a request the patterns. */
    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) <= ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    private static String folded(String name) {
        return IGNORED.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
