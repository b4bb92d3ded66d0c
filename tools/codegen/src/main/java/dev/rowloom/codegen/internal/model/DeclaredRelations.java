package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.CodegenException;
import dev.rowloom.spi.catalog.CatalogColumn;
import dev.rowloom.spi.catalog.CatalogTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The setting {@code relations}: foreign keys that the database does not declare. One that it does declare wins. */
final class DeclaredRelations {

    private static final Pattern KEY_SUFFIX = Pattern.compile("(?i)_?(id|key|fk|uuid)$");

    private final Map<CatalogTable, List<CatalogTable.ForeignKey>> keys = new LinkedHashMap<>();
    private final NameRules names;

    DeclaredRelations(List<CatalogTable> tables, NameRules names) {
        tables.forEach(table -> keys.put(table, new ArrayList<>(table.foreignKeys())));
        this.names = names;
    }

    List<CatalogTable> with(List<String> entries) {
        entries.stream()
                .filter(entry -> entry.contains("="))
                .forEach(entry -> addNamed(Assignment.parse("relations", entry)));
        entries.stream().filter(entry -> !entry.contains("=")).forEach(this::addByName);
        return keys.entrySet().stream()
                .map(entry -> {
                    CatalogTable table = entry.getKey();
                    return new CatalogTable(
                            table.schema(),
                            table.name(),
                            table.view(),
                            table.comment(),
                            table.columns(),
                            table.primaryKey(),
                            table.uniqueKeys(),
                            List.copyOf(entry.getValue()));
                })
                .toList();
    }

    /** As in {@code line.shop_id,order_id=orders.shop_id,id} or {@code *.author_id=users}. */
    private void addNamed(Assignment entry) {
        int dot = entry.key().lastIndexOf('.');
        if (dot < 0) {
            throw entry.refusal("must start with table.column.");
        }
        boolean toKey = !tables(entry.value()).isEmpty();
        int end = toKey ? entry.value().length() : Math.max(0, entry.value().lastIndexOf('.'));
        List<CatalogTable> parents = tables(entry.value().substring(0, end));
        if (parents.size() != 1) {
            throw entry.refusal("must end with one generated table, or with its columns as table.column.");
        }
        CatalogTable parent = parents.get(0);
        List<String> targets = toKey
                ? parent.primaryKey()
                : Hints.columnsOf(parent, entry.value().substring(end + 1), entry);
        List<NamePattern> own = Stream.of(entry.key().substring(dot + 1).split(",", -1))
                .map(NamePattern::new)
                .toList();
        if (own.size() != targets.size()) {
            throw entry.refusal("has " + own.size() + " columns on the left and " + targets.size()
                    + " on the right. Name the target's columns, or set its primaryKeys.");
        }
        boolean used = false;
        for (CatalogTable child : tables(entry.key().substring(0, dot))) {
            List<List<String>> found = own.stream()
                    .map(column -> columns(child, name -> column.matches(List.of(name))))
                    .toList();
            List<List<String>> choices = own.size() == 1
                    ? found.get(0).stream().map(List::of).toList()
                    : found.stream().allMatch(each -> each.size() == 1)
                            ? List.of(found.stream().map(each -> each.get(0)).toList())
                            : List.of();
            choices.forEach(columns -> add(child, columns, parent, targets));
            used |= !choices.isEmpty();
        }
        if (!used) {
            throw entry.refusal("matches no column of a generated table. Correct it, or remove it.");
        }
    }

    /** As in {@code *_id}: a column points to the table that has the rest of its name, in the singular or the plural. */
    private void addByName(String text) {
        NamePattern pattern = new NamePattern(text);
        boolean used = false;
        for (CatalogTable child : keys.keySet()) {
            for (String column : columns(child, name -> pattern.matches(child.pathOf(name)))) {
                String stem = JavaNames.camelCase(KEY_SUFFIX.matcher(column).replaceFirst(""));
                List<CatalogTable> parents = keys.keySet().stream()
                        .filter(table -> table.schema().equals(child.schema())
                                && table.primaryKey().size() == 1
                                && Stream.of(stem, JavaNames.plural(stem))
                                        .anyMatch(JavaNames.camelCase(names.stemOf(table.name()))::equalsIgnoreCase))
                        .toList();
                if (parents.size() == 1) {
                    add(child, List.of(column), parents.get(0), parents.get(0).primaryKey());
                    used = true;
                }
            }
        }
        if (!used) {
            throw new CodegenException("In relations, \"" + text
                    + "\" matches no column that has the name of a table with a primary key of one column."
                    + " Set tablePrefixes, or give table.column=target.");
        }
    }

    private void add(CatalogTable child, List<String> columns, CatalogTable parent, List<String> targets) {
        List<CatalogTable.ForeignKey> own = Objects.requireNonNull(keys.get(child));
        boolean itself = child.equals(parent) && columns.equals(targets);
        if (!itself && own.stream().noneMatch(key -> key.columns().containsAll(columns))) {
            own.add(new CatalogTable.ForeignKey(columns, parent.schema(), parent.name(), targets));
        }
    }

    private List<CatalogTable> tables(String name) {
        NamePattern pattern = new NamePattern(name);
        return keys.keySet().stream()
                .filter(table -> pattern.matches(table.path()))
                .toList();
    }

    private static List<String> columns(CatalogTable table, Predicate<String> test) {
        return table.columns().stream().map(CatalogColumn::name).filter(test).toList();
    }
}
