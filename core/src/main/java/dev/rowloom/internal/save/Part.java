package dev.rowloom.internal.save;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.StoredLink;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a save does with a field of its projection. */
sealed interface Part {

    /** It is computed, or is not writable. */
    enum Nothing implements Part {
        INSTANCE
    }

    /**
     * A value for a column. One that is not writable is still read, as a key or a version.
     *
     * @param type that of the field, which for a foreign key is the target's
     */
    record Cell(Column column, ValueType type, boolean writable) implements Part {}

    /** A field of an object, with the name that JSON has for it. */
    record Member(String name, Target.Component component, Part part) {}

    /**
     * An object whose fields are columns of one row.
     *
     * @param marks columns of which a null makes the whole object read as null
     * @param pointer the foreign key, if the object is its target
     */
    record Group(
            Target target,
            List<Member> members,
            List<Column> marks,
            @Nullable KeyPairs pointer) implements Part {

        /** Returns the columns that a null in its place clears. The required ones of a wider key are shared with other keys. */
        List<Column> cleared() {
            List<Column> columns = cells().filter(cell -> cell.writable && !cell.column.isKey())
                    .map(Cell::column)
                    .toList();
            List<Column> optional =
                    columns.stream().filter(column -> column.type().optional()).toList();
            return pointer == null || optional.isEmpty() ? columns : optional;
        }
    }

    /** A {@code hasMany} list, or a {@code hasOne} object if it is {@code single}. */
    record Children(Level level, boolean single) implements Part {}

    /** A many-to-many list. Its level is that of the targets, of which only the key is read. */
    record Links(Level level, StoredLink.InTable link) implements Part {}

    /** Returns the values of the row itself, at any depth of objects. */
    default Stream<Cell> cells() {
        if (this instanceof Group group) {
            return group.members.stream().flatMap(member -> member.part.cells());
        }
        return this instanceof Cell cell ? Stream.of(cell) : Stream.empty();
    }
}
