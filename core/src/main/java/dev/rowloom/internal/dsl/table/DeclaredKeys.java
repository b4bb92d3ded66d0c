package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.reflect.RelationMembers;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.StoredLink;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the foreign keys that a table class declares as relations, by asking it for each of them. */
public final class DeclaredKeys {
    /** By the table's name too, since one class can serve several tables. */
    private static final ClassValue<Map<String, List<KeyPairs>>> KNOWN = new ClassValue<>() {
        @Override
        protected Map<String, List<KeyPairs>> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private DeclaredKeys() {}

    /** Returns the table's own keys, and those by which its children and links refer to it. */
    public static List<KeyPairs> of(TableRef table) {
        return table.declaration() instanceof Table<?> declared
                ? KNOWN.get(declared.getClass()).computeIfAbsent(table.qualifiedName(), name -> inspect(declared))
                : List.of();
    }

    private static List<KeyPairs> inspect(Table<?> table) {
        List<KeyPairs> keys = new ArrayList<>();
        for (Object member : RelationMembers.of(table, Table.class, Many.class)) {
            try {
                addKeys(Unwrap.table(member instanceof Many<?> many ? many.table() : (Table<?>) member), keys);
            } catch (QueryDefinitionException notPlain) {
                System.getLogger("dev.rowloom")
                        .log(System.Logger.Level.DEBUG, "A relation is no foreign key", notPlain);
            }
        }
        return List.copyOf(keys);
    }

    private static void addKeys(TableRef target, List<KeyPairs> keys) {
        Relation relation = target.relation();
        StoredLink link =
                relation == null || !RowRules.isStored(target) ? null : StoredLink.of(relation.owner(), target);
        if (link instanceof StoredLink.InOwner own) {
            keys.add(own.keys());
        } else if (link instanceof StoredLink.InTable links) {
            keys.addAll(List.of(links.toOwner(), links.toTarget()));
        } else if (link instanceof StoredLink.InTarget children && refersToOwner(children.keys(), target)) {
            keys.add(children.keys());
        } else if (link == null && relation != null && relation.cardinality() == Relation.Cardinality.BELONGS_TO) {
            addFilteredKey(relation.owner(), target, keys);
        }
    }

    /** A standing filter on the parent leaves the key a key. One on the owner can say which table the key refers to. */
    private static void addFilteredKey(TableRef owner, TableRef target, List<KeyPairs> keys) {
        List<Node> ofOwner = Operation.conjuncts(target.on()).stream()
                .filter(test -> Nodes.contains(
                        test,
                        node -> node instanceof Column column && column.table().equals(owner)))
                .toList();
        KeyPairs key = KeyPairs.of(Operation.allOf(ofOwner), owner, target);
        if (key != null
                && RowRules.isStored(target)
                && !target.primaryKey().isEmpty()
                && key.referenced().containsAll(target.primaryKey())) {
            keys.add(key);
        }
    }

    /** Rows can also be related by sharing a value, such as a city, or a key that either side may be first to have. */
    private static boolean refersToOwner(KeyPairs keys, TableRef target) {
        List<Column> ownersKey = keys.referenced().get(0).table().primaryKey();
        return !ownersKey.isEmpty()
                && keys.referenced().containsAll(ownersKey)
                && (target.primaryKey().isEmpty() || !keys.foreign().containsAll(target.primaryKey()));
    }
}
