package dev.rowloom.internal.text;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Comments in sqlcommenter's format. */
public final class SqlComments {

    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private SqlComments() {}

    public static String of(String key, String value) {
        return "/*" + encode(key) + "='" + encode(value) + "'*/";
    }

    /** Keeps only URI's unreserved characters. URLEncoder would keep the asterisk, which can end a comment. */
    private static String encode(String text) {
        StringBuilder encoded = new StringBuilder(text.length());
        for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
            if (b > 0 && (Character.isLetterOrDigit(b) || "-._~".indexOf(b) >= 0)) {
                encoded.append((char) b);
            } else {
                encoded.append('%').append(HEX.toHexDigits(b));
            }
        }
        return encoded.toString();
    }
}
