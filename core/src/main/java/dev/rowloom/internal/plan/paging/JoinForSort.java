package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Lets a page that is sorted by a required relation start from that table's index. A left join must start from its owner, and
 * the two give the same rows where the database holds the foreign key without exception.
 *
 * <pre>from o left join c on c.id = o.c order by c.name limit 20  ->  from o inner join c on c.id = o.c order by c.name limit 20</pre>
 */
final class JoinForSort extends RepeatingRewriter {

    private final SchemaFacts facts;

    JoinForSort(SchemaFacts facts) {
        this.facts = facts;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        Rows rows = select.rows();
        if (select.ordering().limit() == null || select.ordering().sorts().isEmpty() || rows.hasRightOrFullJoin()) {
            return select;
        }
        Set<TableRef> sortedBy =
                Trees.freeTables(select.ordering().sorts().get(0).key());
        Set<TableRef> present = new HashSet<>();
        List<JoinNode> joins = new ArrayList<>();
        for (JoinNode join : rows.joins()) {
            boolean inner = join.type() == JoinNode.Type.LEFT_TOTAL
                    && sortedBy.stream().anyMatch(table -> table.isReachedFrom(join.table()))
                    && alwaysMatches(join, present);
            joins.add(inner ? join.withType(JoinNode.Type.INNER) : join);
            if ((inner || !join.type().isLeft()) && join.source().customization() == null) {
                present.add(join.table());
            }
        }
        return select.withRows(rows.withJoins(List.copyOf(joins)));
    }

    private boolean alwaysMatches(JoinNode join, Set<TableRef> present) {
        TableRef owner = Objects.requireNonNull(join.table().relation()).owner();
        KeyPairs keys = present.contains(owner) ? KeyPairs.of(join.on(), owner, join.table()) : null;
        StoredTable holder = keys == null ? null : facts.of(owner);
        StoredTable target = holder == null ? null : facts.of(join.table());
        if (keys == null
                || holder == null
                || target == null
                || !keys.foreign().stream().allMatch(facts::isNeverNull)) {
            return false;
        }
        String ownSchema = schemaOf(owner);
        String targetSchema = schemaOf(join.table());
        Set<List<String>> pairs = pairs(facts.namesOf(keys.foreign()), facts.namesOf(keys.referenced()));
        return pairs.size() == keys.foreign().size()
                && holder.foreignKeys().stream()
                        .anyMatch(key -> key.validated()
                                && key.table().equals(target.name())
                                && targetSchema.equals(key.schema().isEmpty() ? ownSchema : key.schema())
                                && pairs.equals(pairs(key.columns(), key.targets())));
    }

    private static String schemaOf(TableRef table) {
        List<String> parts = Names.parts(table.qualifiedName());
        return parts.size() == 1 ? "" : Names.unquoted(parts.get(parts.size() - 2));
    }

    private static Set<List<String>> pairs(List<String> own, List<String> others) {
        return IntStream.range(0, Math.min(own.size(), others.size()))
                .mapToObj(i -> List.of(own.get(i), others.get(i)))
                .collect(Collectors.toSet());
    }
}
