package dev.rowloom.internal.text;

import java.util.Locale;
import java.util.regex.Pattern;

/** What the keywords of SQL that a user wrote say about it. Those inside quotes and comments say nothing. */
public final class Keywords {
    /** MySQL runs what is in a comment that starts with an exclamation mark. */
    private static final String COMMENT = "/\\*(?!M?!).*?\\*/|--[^\\n]*+";

    private static final Pattern NO_CODE = Pattern.compile("(?s)'[^']*+'|\"[^\"]*+\"|" + COMMENT);
    private static final Pattern ONLY_COMMENTS = Pattern.compile("(?s)(?:[\\s;]++|" + COMMENT + "|#[^\\n]*+)*+");

    /** No function can hide this keyword, which follows a call, a part, or a call's options. */
    private static final Pattern OVER = Pattern.compile("(?i)(?:^|[)}]|\\b(?:nulls|first|last))\\s*+\\bover\\b");

    private static final Pattern LOCK =
            Pattern.compile("(?i)\\b(?:for\\s++(?:no\\s++)?(?:key\\s++)?(?:update|share)|lock\\s++in\\s++share)\\b");

    private static final Pattern OPTION = Pattern.compile("(?i)\\s*+option\\b");

    private Keywords() {}

    public static boolean isComment(String sql) {
        return ONLY_COMMENTS.matcher(sql).matches();
    }

    /** Where engines differ on what is quoted, any of it may be code. */
    public static boolean hasWindow(String sql) {
        return sql.toLowerCase(Locale.ROOT).contains("over")
                && (OVER.matcher(code(sql)).find()
                        || (Template.hasDisputedQuoting(sql)
                                && OVER.matcher(sql).find()));
    }

    public static boolean hasLock(String sql) {
        return LOCK.matcher(code(sql)).find();
    }

    public static boolean startsWithLock(String sql) {
        return LOCK.matcher(code(sql).strip()).lookingAt();
    }

    /** Tells whether it starts SQL Server's hints, which only a whole statement takes. */
    public static boolean startsWithOption(String sql) {
        return OPTION.matcher(code(sql)).lookingAt();
    }

    private static String code(String sql) {
        return NO_CODE.matcher(sql).replaceAll(" ");
    }
}
