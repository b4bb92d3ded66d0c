package dev.rowloom.internal.resource.definition;

import dev.rowloom.internal.resource.View;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.StoredLink;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.table.Table;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A field of a resource. */
public sealed interface ResourceField {

    String name();

    FieldKind kind();

    Access access();

    /** Returns the same field, which no client can write. */
    ResourceField readOnly();

    /**
     * A field that has a value.
     *
     * @param type null if Java computes it
     * @param column null unless it is a column of the resource's own table
     */
    record Attribute(
            String name,
            FieldKind kind,
            Access access,
            Class<?> javaType,
            @Nullable ValueType type,
            @Nullable Column column,
            Function<View, Selection> selection)
            implements ResourceField {

        /** Returns its expression, unless Java computes it. */
        public Node node(View view) {
            return ((Selection.Leaf) selection.apply(view)).node();
        }

        @Override
        public Attribute readOnly() {
            return new Attribute(name, kind, access.readOnly(), javaType, type, column, selection);
        }

        public boolean isJson() {
            return type != null && type.kind() == Kind.JSON && type.adapter() == null;
        }

        public boolean canSort() {
            return access.sortable() && type != null && type.kind().isScalar();
        }
    }

    /**
     * A field that leads to another resource.
     *
     * @param relation gives a table for a to-one, and a {@code Many} for a to-many
     * @param sample the relation's target, from the resource's own table
     * @param stored null if the relation is not plain enough to be written
     * @param includeLimit 0 for the size of one page of its target
     */
    record Relationship(
            String name,
            FieldKind kind,
            Access access,
            String target,
            Function<Table<?>, ?> relation,
            Table<?> sample,
            @Nullable StoredLink stored,
            int includeLimit)
            implements ResourceField {

        @Override
        public Relationship readOnly() {
            return new Relationship(name, kind, access.readOnly(), target, relation, sample, stored, includeLimit);
        }

        public boolean isToMany() {
            return kind == FieldKind.TO_MANY;
        }

        /** Returns the columns of the resource's own table that hold it. */
        List<Column> ownColumns() {
            return stored instanceof StoredLink.InOwner link ? link.keys().foreign() : List.of();
        }
    }
}
