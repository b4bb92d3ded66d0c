package dev.rowloom.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the SQL that a catalog has for an index or a check. It knows tokens and brackets, and no grammar. */
public final class IndexSql {

    private static final Pattern TOKEN = Pattern.compile(
            "(?s)'(?:[^']++|'')*+'|\"(?:[^\"]++|\"\")*+\"|`[^`]*+`|\\[[^\\]',]++]|--[^\\n]*+|/\\*.*?\\*/|[\\p{L}\\p{N}_$]++|\\s++|.");

    private IndexSql() {}

    /** Returns tokens that make up the text, with a space for each comment. */
    public static List<String> tokens(String sql) {
        return TOKEN.matcher(sql)
                .results()
                .map(token -> token.group().startsWith("--") || token.group().startsWith("/*") ? " " : token.group())
                .toList();
    }

    /** Returns those of a table's columns that the text names, in its order. */
    public static List<String> columnsIn(String sql, List<String> columns) {
        List<String> tokens = tokens(sql);
        return IntStream.range(0, tokens.size())
                .boxed()
                .flatMap(i -> columns.stream().filter(column -> isColumn(tokens, i, column)))
                .distinct()
                .toList();
    }

    /** Tells whether a token is a column of this name, and no function, table or type. */
    public static boolean isColumn(List<String> tokens, int index, String name) {
        return unquoted(tokens.get(index)).equalsIgnoreCase(name)
                && !(index + 1 < tokens.size() && List.of("(", ".").contains(tokens.get(index + 1)))
                && !(index > 0 && tokens.get(index - 1).equals(":"));
    }

    public static String unquoted(String token) {
        return token.length() > 2 && "\"`[".indexOf(token.charAt(0)) >= 0
                ? token.substring(1, token.length() - 1).replace("\"\"", "\"")
                : token;
    }

    /** Returns the items in the first brackets from a token on, and then all that follows those. */
    public static List<String> itemsAndRest(List<String> tokens, int from) {
        List<String> items = new ArrayList<>();
        StringBuilder item = new StringBuilder();
        int depth = 0;
        for (int i = from; i < tokens.size(); i++) {
            String token = tokens.get(i);
            depth -= token.equals(")") ? 1 : 0;
            if ((depth == 1 && token.equals(",")) || (depth == 0 && token.equals(")"))) {
                items.add(item.toString().strip());
                item.setLength(0);
            } else if (depth > 0) {
                item.append(token);
            }
            if (depth == 0 && token.equals(")")) {
                items.add(String.join("", tokens.subList(i + 1, tokens.size())).strip());
                return items;
            }
            depth += token.equals("(") ? 1 : 0;
        }
        return List.of();
    }
}
