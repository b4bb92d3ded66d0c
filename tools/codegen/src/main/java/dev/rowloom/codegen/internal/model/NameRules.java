package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.CodegenException;
import java.util.List;

/** The settings {@code tablePrefixes} and {@code classSuffix}. */
public record NameRules(List<String> tablePrefixes, String classSuffix) {

    public NameRules {
        if (!JavaNames.isIdentifier("A" + classSuffix)) {
            throw new CodegenException(
                    "The classSuffix \"" + classSuffix + "\" cannot end a Java name. Give one such as Table.");
        }
    }

    /** Returns a table's name without its prefix. */
    String stemOf(String table) {
        return tablePrefixes.stream()
                .map(prefix -> prefix.strip().replaceFirst("\\*$", ""))
                .filter(prefix ->
                        table.length() > prefix.length() && table.regionMatches(true, 0, prefix, 0, prefix.length()))
                .findFirst()
                .map(prefix -> table.substring(prefix.length()))
                .orElse(table);
    }
}
