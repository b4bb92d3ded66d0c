package dev.rowloom.internal.catalog;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.ConflictKey;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.TemplateCall;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Finds the unique index that the key of an upsert means. */
public final class UniqueIndexes {

    private UniqueIndexes() {}

    /**
     * Returns the indexes that a key covers. One over all rows makes the partial ones needless, so the result is that alone,
     * or else each partial one.
     */
    public static List<StoredTable.Index> of(StoredTable table, ConflictKey key) {
        List<StoredTable.Index> covered = table.indexes().stream()
                .filter(index -> index.unique() && isCovered(table, index, key))
                .sorted(Comparator.comparing((StoredTable.Index index) ->
                                index.columns().size() != key.terms().size())
                        .thenComparing(
                                index -> String.join("", index.definition().expressions())
                                        .length()))
                .toList();
        return covered.stream()
                .filter(index -> index.definition().predicate().isEmpty())
                .findFirst()
                .map(List::of)
                .orElse(covered);
    }

    private static boolean isCovered(StoredTable table, StoredTable.Index index, ConflictKey key) {
        List<String> expressions = index.definition().expressions();
        List<String> plain =
                index.columns().stream().filter(name -> !name.isEmpty()).toList();
        List<ConflictKey.Term> given =
                key.terms().stream().filter(ConflictKey.Term::isExpression).toList();
        return plain.size() + expressions.size() == index.columns().size()
                && expressions.size() == given.size()
                // Only where the engine is told the columns as they were given can it refuse one too many.
                && (index.columns().size() == key.terms().size()
                        || (expressions.isEmpty()
                                && index.definition().predicate().isEmpty()))
                && namesOf(table, key.columns().stream().filter(key::hasPlain).toList())
                        .containsAll(plain)
                && expressions.stream().allMatch(sql -> given.stream().anyMatch(term -> isLike(table, term, sql)));
    }

    private static boolean isLike(StoredTable table, ConflictKey.Term term, String sql) {
        List<String> read = IndexSql.columnsIn(sql, Lists.map(table.columns(), StoredColumn::name));
        List<String> words = Lists.map(IndexSql.tokens(sql), token -> switch (token.toLowerCase(Locale.ROOT)) {
            case "btrim" -> "trim";
            case "ifnull" -> "coalesce";
            default -> token.toLowerCase(Locale.ROOT);
        });
        return Set.copyOf(read).equals(Set.copyOf(namesOf(table, term.columns())))
                && words.containsAll(term.functions());
    }

    private static List<String> namesOf(StoredTable table, List<Column> columns) {
        return columns.stream()
                .flatMap(column -> Stream.ofNullable(table.column(column.name())))
                .map(StoredColumn::name)
                .toList();
    }

    /** Returns the parts of an index as its SQL has them. */
    public static List<String> partsOf(StoredTable.Index index, UnaryOperator<String> column) {
        Iterator<String> expressions = index.definition().expressions().iterator();
        return Lists.map(index.columns(), name -> name.isEmpty() ? "(" + expressions.next() + ")" : column.apply(name));
    }

    /** Returns the SQL of an index as a fragment, with a node in the place of each of some columns. */
    public static TemplateCall applied(String sql, List<Column> columns, Function<Column, Node> value, ValueType type) {
        List<String> tokens = IndexSql.tokens(sql);
        List<Node> parts = new ArrayList<>();
        StringBuilder template = new StringBuilder();
        for (int i = 0; i < tokens.size(); i++) {
            int place = i;
            Optional<Column> column = columns.stream()
                    .filter(each -> IndexSql.isColumn(tokens, place, Names.unquoted(each.name())))
                    .findFirst();
            template.append(column.isPresent() ? "{" + parts.size() + "}" : tokens.get(i));
            column.map(value).ifPresent(parts::add);
        }
        return new TemplateCall(
                template.toString(),
                Map.of(),
                parts,
                SqlText.Style.SCALAR,
                type,
                new TemplateCall.Promise(true, false));
    }
}
