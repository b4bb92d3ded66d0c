package dev.rowloom.codegen.internal.database;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Takes passwords and the values of placeholders out of text. Drivers quote their URL, whole or in pieces. */
final class Secrets {

    private static final Pattern PROPERTY = Pattern.compile("(?i)(?:password|pwd|secret|token)\\w*=([^&;]+)");

    /** As in {@code //user:password@host}, and Oracle's {@code thin:user/password@host}. */
    private static final Pattern BEFORE_HOST = Pattern.compile("(?://[^:/?;]*:(?!\\d+[/?;])|:\\w+/)([^?;]+|[^=]+)@");

    /** Anyone can fill a gap in these, so a mask there would give the secret away. */
    private static final Pattern WELL_KNOWN = Pattern.compile(
            "jdbc:(?:tc:)?\\w+:|(?:org|com)\\.(?:postgresql|mariadb|mysql|sqlite|h2|testcontainers)|PostgreSQL");

    /** A shorter secret is hidden only as a whole word, since it is a part of many others. */
    private static final int SHORTEST_IN_WORD = 4;

    /** Engines escape, cut and change the case of the SQL that they quote, so any piece this long is hidden. */
    private static final int PIECE = 6;

    private final String url;
    private final List<String> secrets = new ArrayList<>();

    Secrets(String url, @Nullable String password) {
        this.url = url;
        if (password != null) {
            secrets.add(password);
        }
        PROPERTY.matcher(url).results().forEach(found -> add(found.group(1)));
        BEFORE_HOST.matcher(url).results().forEach(found -> {
            add(found.group(1));
            secrets.addAll(List.of(found.group(1).split("[:/@?,]", -1)));
        });
        secrets.removeIf(String::isEmpty);
    }

    private void add(String secret) {
        secrets.add(secret);
        if (!secret.matches(".*%(?!\\p{XDigit}{2}).*")) {
            secrets.add(URLDecoder.decode(secret, StandardCharsets.UTF_8));
        }
    }

    /** Returns the URL without its credentials and properties. */
    String shownUrl() {
        return masked(BEFORE_HOST.matcher(url).replaceFirst("//").replaceFirst("(?s)[?;].*", ""), List.of());
    }

    String removedFrom(String text, Collection<String> values) {
        return masked(text.replace(url, shownUrl()), values);
    }

    private String masked(String text, Collection<String> values) {
        BitSet hidden = new BitSet();
        secrets.forEach(secret -> mark(text, secret, false, hidden));
        for (String value : values) {
            for (String form : List.of(value, value.replace("''", "'"), quotedByH2(value))) {
                int length = Math.min(PIECE, form.length());
                for (int start = 0; length > 0 && start + length <= form.length(); start++) {
                    mark(text, form.substring(start, start + length), true, hidden);
                }
            }
        }
        StringBuilder masked = new StringBuilder();
        int end = 0;
        for (int start = hidden.nextSetBit(0); start >= 0; start = hidden.nextSetBit(end)) {
            masked.append(text, end, start);
            end = hidden.nextClearBit(start);
            masked.append(isWellKnown(text, start, end) ? text.substring(start, end) : "***");
        }
        return masked.append(text, end, text.length()).toString();
    }

    private static String quotedByH2(String value) {
        StringBuilder quoted = new StringBuilder();
        value.replace("\"", "\"\"").replace("\\", "\\\\").codePoints().forEach(letter -> {
            if (letter >= ' ' && letter <= '~') {
                quoted.appendCodePoint(letter);
            } else {
                quoted.append(
                        Character.isBmpCodePoint(letter) ? "\\%04x".formatted(letter) : "\\+%06x".formatted(letter));
            }
        });
        return quoted.toString();
    }

    private static void mark(String text, String secret, boolean ignoreCase, BitSet hidden) {
        for (int start = 0; start + secret.length() <= text.length(); start++) {
            int end = start + secret.length();
            if (text.regionMatches(ignoreCase, start, secret, 0, secret.length())
                    && (secret.length() >= SHORTEST_IN_WORD || !(isInWord(text, start) || isInWord(text, end)))) {
                hidden.set(start, end);
            }
        }
    }

    private static boolean isInWord(String text, int gap) {
        return gap > 0
                && gap < text.length()
                && Character.isLetterOrDigit(text.charAt(gap - 1))
                && Character.isLetterOrDigit(text.charAt(gap));
    }

    private static boolean isWellKnown(String text, int start, int end) {
        return WELL_KNOWN.matcher(text).results().anyMatch(known -> known.start() <= start && end <= known.end());
    }
}
