package dev.rowloom.codegen.internal.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The classes to write. Their Java names are valid and unique, and all other text is as the database gave it. */
public record Model(List<TableClass> tables, List<EnumClass> enums) {

    /**
     * The class of a table.
     *
     * @param schema null for the connection's own
     */
    public record TableClass(
            String className,
            String constant,
            @Nullable String schema,
            String sqlName,
            boolean view,
            String comment,
            List<Field> fields,
            List<Relation> relations) {}

    /**
     * A column.
     *
     * @param declaration the method of {@code Table} that declares it
     */
    public record Field(
            String name, String declaration, String sqlName, JavaType type, boolean optional, String comment) {}

    /** A method that leads to another table. */
    public sealed interface Relation {
        String name();

        String target();
    }

    /** A relation by a foreign key, whose fields equal those of the target pair by pair. */
    public record Direct(String name, Kind kind, String target, List<String> ownFields, List<String> targetFields)
            implements Relation {}

    /** A relation through a link table: along {@code links}, and then that table's {@code onward}. */
    public record Through(String name, String target, String links, String linkClass, String onward)
            implements Relation {}

    /** The kinds of direct relation. */
    public enum Kind {
        BELONGS_TO,
        HAS_ONE,
        HAS_MANY
    }

    /**
     * A Java enum.
     *
     * @param labels the label of each constant, in the database's order
     */
    public record EnumClass(String className, String sqlName, Map<String, String> labels) {}
}
