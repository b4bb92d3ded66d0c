package dev.rowloom.internal.text;

/** Comments in sqlcommenter's format. Encoded text has no asterisk, so it cannot end one. */
public final class SqlComments {

    private SqlComments() {}

    public static String of(String key, String value) {
        return "/*" + Urls.encode(key) + "='" + Urls.encode(value) + "'*/";
    }
}
