package dev.rowloom.internal.dialect;

import dev.rowloom.internal.tree.Operator;

/**
 * The texts that convert to a number or a time, as regular expressions in SQL. They have no backslash and no group that
 * captures, so every engine reads them alike. An engine's own cast would fail on other text, or guess.
 */
public final class TextForms {

    private static final String LEAP_YEAR =
            "(?:[0-9]{2}(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)";
    private static final String MONTH_AND_DAY =
            "(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)";
    private static final String DATE = "(?!0000)(?:[0-9]{4}-" + MONTH_AND_DAY + "|" + LEAP_YEAR + "-02-29)";
    private static final String TIME = "(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:[.][0-9]{1,6})?";

    private TextForms() {}

    /** Returns the literal that matches all of a text which the operator converts. */
    public static String of(Operator parse) {
        String form = switch (parse) {
            case PARSE_WHOLE -> "[+-]?[0-9]+";
            case PARSE_DECIMAL -> "[+-]?[0-9]+(?:[.][0-9]+)?";
            case PARSE_DATE -> DATE;
            case PARSE_DATE_TIME -> DATE + "[T ]" + TIME;
            default -> throw new IllegalArgumentException(parse + " converts no text");
        };
        // A dollar sign would also match before a last line break.
        return "'(?s)^" + form + "(?!.)'";
    }
}
