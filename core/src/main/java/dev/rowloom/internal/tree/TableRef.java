package dev.rowloom.internal.tree;

import dev.rowloom.internal.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One use of a table. Two are equal if they have the same {@link Identity}; {@link Definitions} compares the rest.
 *
 * <p>Its columns and its relation's condition point back to it, so it cannot be a record: they are added while the
 * table is being made, and never change after that.
 */
public final class TableRef {

    /** Where the rows come from. */
    public enum Origin {
        STORED,
        SUBQUERY,
        WITH,
        /** The rows that a recursive query has found so far. Its query is the first arm, which gives the columns. */
        RECURSION
    }

    /** What makes two uses the same table. */
    public record Identity(
            Origin origin,
            @Nullable String schema,
            String name,
            @Nullable String alias,
            @Nullable Relation relation,
            @Nullable TableInstanceId fresh) {

        public Identity as(String otherAlias) {
            return new Identity(origin, schema, name, otherAlias, relation, fresh);
        }
    }

    private final Identity identity;
    private final @Nullable Node customization;
    private final @Nullable SelectNode query;
    private final List<Column> columns = new ArrayList<>();
    private volatile Node on = Skipped.CONDITION;
    private volatile List<SortItem> order = List.of();
    private volatile @Nullable ShapeKey signature;

    private TableRef original = this;
    private @Nullable Object declaration;

    public TableRef(Identity identity, @Nullable Node customization, @Nullable SelectNode query) {
        this.identity = identity;
        this.customization = customization;
        this.query = query;
    }

    /** Returns a stored table that no class declares. */
    public static TableRef stored(@Nullable String schema, String name) {
        return new TableRef(new Identity(Origin.STORED, schema, name, null, null, null), null, null);
    }

    public static TableRef derived(Origin origin, String name, @Nullable SelectNode query) {
        return new TableRef(new Identity(origin, null, name, null, null, null), null, query);
    }

    /** Returns another use of the same rows, with no relation, that SQL knows by the alias. */
    public TableRef renamed(String alias) {
        return withKey(new Identity(identity.origin, identity.schema, identity.name, alias, null, null));
    }

    /** Returns another use of the same rows, which equals no other. Like {@link #renamed}, it has no definition. */
    public TableRef copy() {
        return withKey(new Identity(
                identity.origin,
                identity.schema,
                identity.name,
                identity.alias,
                identity.relation,
                new TableInstanceId()));
    }

    /** Returns the table itself, with no alias or relation, as a write takes it. */
    public TableRef plain() {
        return withKey(new Identity(identity.origin, identity.schema, identity.name, null, null, null));
    }

    private TableRef withKey(Identity other) {
        TableRef table = new TableRef(other, null, null);
        primaryKey().forEach(key -> table.declare(key.of(table)));
        table.original = original;
        return table;
    }

    public void declare(Column column) {
        columns.add(column);
    }

    public void declareBy(Object instanceOfTableClass) {
        declaration = instanceOfTableClass;
    }

    /** Returns the instance of the user's class that this is, or is a copy of. A table that Rowloom made has none. */
    public @Nullable Object declaration() {
        return original.declaration;
    }

    /** Returns the column of this name that its class declares, which a copy does not list, or null. */
    public @Nullable Column declared(String name) {
        String wanted = Names.unquoted(name);
        for (Column column : original.columns) {
            if (Names.unquoted(column.name()).equalsIgnoreCase(wanted)) {
                return column.of(this);
            }
        }
        return null;
    }

    public void relateBy(Node condition, List<SortItem> sorts) {
        on = condition;
        order = sorts;
    }

    public Identity identity() {
        return identity;
    }

    public @Nullable Relation relation() {
        return identity.relation;
    }

    public boolean isToOne() {
        return identity.relation != null && identity.relation.cardinality() != Relation.Cardinality.MANY;
    }

    /** Tells whether this is the other table, or a to-one path from it. */
    public boolean isReachedFrom(TableRef start) {
        return equals(start)
                || (identity.relation != null
                        && isToOne()
                        && identity.relation.owner().isReachedFrom(start));
    }

    public boolean isFresh() {
        return identity.fresh != null;
    }

    public Node on() {
        return on;
    }

    /** Returns the order that its relation declares. */
    public List<SortItem> order() {
        return order;
    }

    public @Nullable Node customization() {
        return customization;
    }

    /** Returns a derived table's query as it was built. The planned one is on the {@link SourceNode}. */
    public @Nullable SelectNode query() {
        return query;
    }

    public List<Column> columns() {
        return Collections.unmodifiableList(columns);
    }

    public List<Column> primaryKey() {
        return columns.stream().filter(Column::isKey).toList();
    }

    public String qualifiedName() {
        return identity.schema == null ? identity.name : identity.schema + "." + identity.name;
    }

    /** Tries to give a finished table its {@link #signature}, and tells whether it has one. */
    @SuppressWarnings("ReferenceEquality") // an equal table can have another definition
    public boolean sign() {
        Relation relation = identity.relation;
        if (signature == null
                && identity.origin == Origin.STORED
                && !isFresh()
                && customization == null
                && order.isEmpty()
                && (relation == null
                        || (relation.owner().signature() != null
                                && Operation.conjuncts(on).stream()
                                        .allMatch(test -> test instanceof Operation equal
                                                && equal.operator() == Operator.EQ
                                                && equal.operands().stream()
                                                        .allMatch(side -> side instanceof Column column
                                                                && (column.table() == this
                                                                        || column.table() == relation.owner())))))) {
            signature = Shape.definitionOf(this);
        }
        return signature != null;
    }

    /** Returns one token for its whole definition, which only a table with no value and no fresh table in it can have. */
    @Nullable
    ShapeKey signature() {
        if (signature == null && identity.relation == null) {
            sign();
        }
        return signature;
    }

    void describeDefinition(Shape shape) {
        shape.token(identity.origin);
        shape.token(identity.schema);
        shape.token(identity.name);
        shape.token(identity.alias);
        shape.fresh(identity.fresh);
        Relation relation = identity.relation;
        shape.token(relation == null ? null : relation.cardinality());
        if (relation != null) {
            shape.token(relation.name());
            shape.table(relation.owner());
            on.describe(shape);
            SortItem.describe(order, shape);
        }
        shape.optional(customization);
        if (query != null) {
            query.describe(shape);
        }
        // Of the columns that a statement does not name, planning uses only the key.
        for (Column column : columns) {
            if (column.isKey()) {
                shape.token(column.name());
                shape.type(column.type());
            }
        }
        shape.token(TableRef.class);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof TableRef table && identity.equals(table.identity));
    }

    @Override
    public int hashCode() {
        return identity.hashCode();
    }

    /** Returns the table as a user would name it in Java. */
    @Override
    public String toString() {
        if (identity.alias != null) {
            return identity.alias;
        }
        return identity.relation == null ? qualifiedName() : identity.relation.owner() + "." + identity.relation.name();
    }
}
