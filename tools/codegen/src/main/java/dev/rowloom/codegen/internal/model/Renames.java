package dev.rowloom.codegen.internal.model;

import dev.rowloom.spi.catalog.CatalogTable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The setting {@code names}. */
final class Renames {

    private record Rename(Assignment entry, NamePattern pattern, boolean relation) {}

    private final List<Rename> renames = new ArrayList<>();
    private final Set<Rename> unused = new LinkedHashSet<>();

    Renames(List<String> entries) {
        for (String text : entries) {
            Assignment entry = Assignment.parse("names", text);
            boolean relation = entry.key().endsWith("()");
            if (!JavaNames.isIdentifier(entry.value()) || (relation && JavaNames.isTakenMethod(entry.value()))) {
                throw entry.refusal("gives a name that Java or Table does not allow. Choose another.");
            }
            renames.add(new Rename(entry, new NamePattern(entry.key().replaceFirst("\\(\\)$", "")), relation));
        }
        unused.addAll(renames);
    }

    Optional<String> ofTable(CatalogTable table) {
        return find(rename -> !rename.relation
                        && rename.pattern.matches(table.path())
                        // In "*.id" the star is a table, not a schema.
                        && (rename.pattern.length() == 1 || !rename.entry.key().startsWith("*.")))
                .map(rename -> {
                    String name = rename.entry.value();
                    if (JavaNames.isTakenClass(name) || Character.isLowerCase(name.charAt(0))) {
                        throw rename.entry.refusal(
                                "gives a class a name that is taken or in lower case. Choose another.");
                    }
                    return name;
                });
    }

    Optional<String> ofColumn(CatalogTable table, String column) {
        return ofMember(table, column, false);
    }

    Optional<String> ofRelation(CatalogTable table, String method) {
        return ofMember(table, method, true);
    }

    private Optional<String> ofMember(CatalogTable table, String member, boolean relation) {
        return find(rename -> rename.relation == relation
                        && rename.pattern.length() > 1
                        && rename.pattern.matches(table.pathOf(member)))
                .map(rename -> rename.entry.value());
    }

    private Optional<Rename> find(Predicate<Rename> test) {
        List<Rename> matches = renames.stream().filter(test).toList();
        matches.forEach(unused::remove);
        return matches.stream().findFirst();
    }

    void requireAllUsed() {
        if (!unused.isEmpty()) {
            throw unused.iterator()
                    .next()
                    .entry
                    .refusal("matches nothing that is generated. Name a table, a table.column or a table.relation().");
        }
    }
}
