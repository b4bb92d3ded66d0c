package dev.rowloom.internal.text;

/** A way of quoting, commenting or marking a parameter that only some engines have. Every engine has single and double quotes. */
public enum LexicalRule {
    BACKTICKS,
    BRACKETS,
    /** A string is taken for a name where only a name can stand. */
    STRINGS_AS_NAMES,
    /** A backslash escapes the next character of any string. */
    BACKSLASH_STRINGS,
    /** A backslash escapes the next character of a string that starts with {@code E'}. */
    ESCAPE_STRINGS,
    DOLLAR_QUOTES,
    /** Oracle's {@code q'[...]'}. */
    Q_QUOTES,
    NESTED_COMMENTS,
    HASH_COMMENTS,
    SLASH_COMMENTS,
    /** Two dashes start a comment only before white space. */
    SPACED_DASH_COMMENTS,
    /** A question mark is an operator, which the driver wants doubled. */
    QUESTION_MARK_OPERATORS,
    /** A dollar sign outside a name starts a parameter, as in {@code $1}. */
    DOLLAR_PARAMETERS,
    /** SQLite's {@code :name}, {@code @name} and {@code #name}. */
    NAMED_PARAMETERS
}
