package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where the database keeps a relation, for one that is plain enough to be written. */
public sealed interface StoredLink {

    /** The owner has the foreign key. */
    record InOwner(KeyPairs keys) implements StoredLink {}

    /** Each target has the foreign key. */
    record InTarget(KeyPairs keys) implements StoredLink {}

    /** Each row of a link table has a foreign key to either side. */
    record InTable(TableRef links, KeyPairs toOwner, KeyPairs toTarget) implements StoredLink {}

    default List<Column> foreignKeys() {
        if (this instanceof InTable link) {
            return Lists.concat(link.toOwner.foreign(), link.toTarget.foreign());
        }
        return this instanceof InOwner link ? link.keys.foreign() : ((InTarget) this).keys.foreign();
    }

    /** Returns the owner's columns that other rows refer to. */
    default List<Column> keyOfOwner() {
        if (this instanceof InTable link) {
            return link.toOwner.referenced();
        }
        return this instanceof InTarget link ? link.keys.referenced() : List.of();
    }

    /** Returns the target's columns that other rows refer to. */
    default List<Column> keyOfTarget() {
        if (this instanceof InTable link) {
            return link.toTarget.referenced();
        }
        return this instanceof InOwner link ? link.keys.referenced() : List.of();
    }

    /** Returns null if the relation has any condition but equal keys, has a limit, or goes through several tables. */
    static @Nullable StoredLink of(TableRef owner, TableRef target) {
        Relation relation = Objects.requireNonNull(target.relation());
        if (relation.cardinality() == Relation.Cardinality.BELONGS_TO) {
            KeyPairs keys = KeyPairs.of(target.on(), owner, target);
            return keys == null ? null : new InOwner(keys);
        }
        if (target.on() instanceof Operation linked && linked.operator() == Operator.LINKED) {
            Rows rows = RelationTests.queryOf(linked).rows();
            TableRef links = rows.tables().get(0);
            KeyPairs toOwner = KeyPairs.of(links.on(), links, owner);
            KeyPairs toTarget = KeyPairs.of(rows.where(), links, target);
            if (!relation.throughLinks()
                    || toOwner == null
                    || toTarget == null
                    || rows.joins().size() > 1) {
                return null;
            }
            // A row that can be without either side is more than a link, and must not be deleted as one.
            return toOwner.clearable().isEmpty() && toTarget.clearable().isEmpty()
                    ? new InTable(links, toOwner, toTarget)
                    : null;
        }
        KeyPairs keys = KeyPairs.of(target.on(), target, owner);
        return keys == null ? null : new InTarget(keys);
    }
}
