package dev.rowloom.codegen.internal.source;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The only ways by which text from a database gets into source. The results are ASCII, so any source encoding will do. */
final class JavaText {

    private JavaText() {}

    static String literal(String text) {
        StringBuilder literal = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                literal.append('\\').append(c);
            } else if (c < ' ' || c == 0x7f) {
                // Not a Unicode escape, which the compiler would turn back into a line break.
                literal.append(String.format(Locale.ROOT, "\\%03o", (int) c));
            } else {
                literal.append(c);
            }
        }
        return ascii(literal.append('"').toString());
    }

    /** Returns a Javadoc comment that shows the text as it is, or nothing for a blank text. */
    static String javadoc(String indent, String text) {
        List<String> lines =
                text.strip().lines().map(line -> html(line.strip())).toList();
        if (lines.size() <= 1) {
            return lines.isEmpty() ? "" : indent + "/** " + lines.get(0) + " */\n";
        }
        return lines.stream()
                .map(line -> (indent + " * " + line).stripTrailing() + "\n")
                .collect(Collectors.joining("", indent + "/**\n", indent + " */\n"));
    }

    /** A star could end the comment, a backslash start an escape that does, and an at sign start a tag. */
    private static String html(String line) {
        return line.codePoints()
                .map(c -> Character.isISOControl(c) ? ' ' : c)
                .mapToObj(c -> c > '~' || "*\\@<>&".indexOf(c) >= 0 ? "&#" + c + ";" : Character.toString(c))
                .collect(Collectors.joining());
    }

    /** Escapes the letters that identifiers and literals may have. */
    static String ascii(String code) {
        StringBuilder ascii = new StringBuilder(code.length());
        for (int i = 0; i < code.length(); i++) {
            char c = code.charAt(i);
            if (c > '~') {
                ascii.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
            } else {
                ascii.append(c);
            }
        }
        return ascii.toString();
    }
}
