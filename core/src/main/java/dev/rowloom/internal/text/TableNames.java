package dev.rowloom.internal.text;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the names in raw SQL that could be those of tables. It is no parser, so a name counts unless what stands before
 * or after it shows it to be a column, an alias, a qualifier or a function.
 */
public final class TableNames {
    private static final String TOKEN = "\"(?:[^\"]|\"\")*\"|`[^`]*`|[\\p{L}_][\\p{L}\\d_$]*|\\S";
    private static final Pattern WITHOUT_BRACKETS = Pattern.compile(TOKEN);
    private static final Pattern WITH_BRACKETS = Pattern.compile("\\[[^\\]]*]|" + TOKEN);
    private static final Set<String> OPEN_TABLES =
            Set.of("from", "join", "straight_join", "using", "table", "into", "update", "apply");
    private static final Set<String> BEFORE_TABLES = Set.of(",", "(", "only");
    private static final Set<String> END_TABLES = Set.of("select", "where", "by", "having", "set", "of", "returning");
    private static final Set<String> BEFORE_VALUES =
            Set.of("on", "and", "or", "not", "as", "case", "when", "then", "else", "distinct", "between", "like");

    /**
     * A name, with the one before its dot if it has one. Neither is quoted.
     *
     * @param likely whether it stands where a table does. If not, it may as well be a keyword that is not known here
     */
    public record Name(@Nullable String schema, String table, boolean likely) {}

    private final List<String> tokens;
    private final List<Name> found = new ArrayList<>();

    /** For each open bracket, whether a comma outside it starts another table. */
    private final Deque<Boolean> outer = new ArrayDeque<>();

    // A fragment can be placed anywhere, so its start is taken to be among tables.
    private boolean amongTables = true;
    private boolean expectsTable = true;
    private int at;

    private TableNames(List<String> tokens) {
        this.tokens = tokens;
    }

    public static List<Name> in(String sql, Set<LexicalRule> lexicalRules) {
        Pattern token = lexicalRules.contains(LexicalRule.BRACKETS) ? WITH_BRACKETS : WITHOUT_BRACKETS;
        TableNames names = new TableNames(token.matcher(new TemplateScanner(sql, lexicalRules).withoutLiterals())
                .results()
                .map(match -> match.group())
                .toList());
        while (names.at < names.tokens.size()) {
            names.next();
        }
        return names.found;
    }

    private void next() {
        String token = tokens.get(at++);
        String word = token.toLowerCase(Locale.ROOT);
        if (OPEN_TABLES.contains(word) || END_TABLES.contains(word)) {
            amongTables = OPEN_TABLES.contains(word);
            expectsTable = amongTables;
        } else if (BEFORE_VALUES.contains(word)) {
            expectsTable = false;
        } else if (word.equals("u") && peek(0).equals("&") && peek(1).startsWith("\"")) {
            at++; // U&"name" is a quoted name
        } else if (isName(token)) {
            name(token);
        } else if (token.equals("(")) {
            outer.push(amongTables);
            amongTables = expectsTable;
        } else if (token.equals(")")) {
            amongTables = outer.isEmpty() || outer.pop();
            expectsTable = false;
        } else if (token.equals(",")) {
            expectsTable = amongTables;
        } else if (!Character.isDigit(token.charAt(0))) {
            expectsTable = token.equals(";");
        }
    }

    private void name(String first) {
        String before = at < 2 ? "" : tokens.get(at - 2).toLowerCase(Locale.ROOT);
        boolean likely = before.isEmpty()
                ? peek(0).equals("?")
                : (OPEN_TABLES.contains(before) && !before.equals("update")) || BEFORE_TABLES.contains(before);
        String schema = null;
        String last = first;
        while (peek(0).equals(".") && isName(peek(1))) {
            schema = last;
            last = peek(1);
            at += 2;
        }
        boolean called = peek(0).equals("(");
        if (expectsTable && !peek(0).equals(".") && !(called && at == 1)) {
            found.add(new Name(schema == null ? null : unquoted(schema), unquoted(last), likely));
        }
        // A word that is not known here may be one that a table follows, such as "only", or SQLite's "in".
        expectsTable = !called || (expectsTable && first.equalsIgnoreCase("only"));
    }

    private String peek(int ahead) {
        return at + ahead < tokens.size() ? tokens.get(at + ahead) : " ";
    }

    private static boolean isName(String token) {
        char first = token.charAt(0);
        return Character.isLetter(first) || first == '_' || (token.length() > 2 && "\"`[".indexOf(first) >= 0);
    }

    private static String unquoted(String name) {
        return "`[".indexOf(name.charAt(0)) >= 0 ? name.substring(1, name.length() - 1) : Names.unquoted(name);
    }
}
