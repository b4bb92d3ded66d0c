package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.internal.catalog.Schema;
import dev.rowloom.codegen.internal.catalog.StoredColumn;
import dev.rowloom.codegen.internal.catalog.StoredTable;
import dev.rowloom.codegen.internal.catalog.StoredType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Decides the type of each column. */
final class ColumnTypes {

    /** @param chosen whether it comes from an override */
    private record Decision(JavaType type, boolean chosen) {}

    private final Map<List<String>, StoredTable> tables;
    private final TypeOverrides overrides;
    private final Enums enums;
    private final Warnings warnings;
    private final Map<List<String>, Optional<Decision>> decided = new HashMap<>();

    ColumnTypes(Schema schema, TypeOverrides overrides, Enums enums, Warnings warnings) {
        this.tables = schema.tables().stream().collect(Collectors.toMap(StoredTable::path, table -> table));
        this.overrides = overrides;
        this.enums = enums;
        this.warnings = warnings;
    }

    /** Returns nothing for a column that has no type, and has warned of it. */
    Optional<JavaType> of(StoredTable table, StoredColumn column) {
        return decision(table, column).map(Decision::type);
    }

    private Optional<Decision> decision(StoredTable table, StoredColumn column) {
        List<String> path = table.pathOf(column.name());
        // The empty entry ends a cycle of foreign keys.
        Optional<Decision> decision = decided.putIfAbsent(path, Optional.empty());
        if (decision == null) {
            decision = decide(table, column);
            decided.put(path, decision);
        }
        return decision;
    }

    /** A foreign key takes its target's type where it can, since a relation compares only equal types. */
    private Optional<Decision> decide(StoredTable table, StoredColumn column) {
        TypeOverrides.Choice choice = overrides.find(table, column);
        Optional<Decision> target = choice != null && choice.byName() ? Optional.empty() : target(table, column);
        if (target.isPresent() && (target.get().chosen || (choice == null && fits(column.type(), target.get().type)))) {
            return target;
        }
        if (choice != null) {
            return Optional.of(new Decision(choice.type(), true));
        }
        return natural(
                        column.type(),
                        table.labelOf(column.name()),
                        column.typeNames().get(0))
                .map(type -> new Decision(type, false));
    }

    private Optional<Decision> target(StoredTable table, StoredColumn column) {
        for (StoredTable.ForeignKey key : table.foreignKeys()) {
            StoredTable target = tables.get(List.of(key.schema(), key.table()));
            int place = key.columns().indexOf(column.name());
            if (target != null && place >= 0) {
                return target.columns().stream()
                        .filter(other -> other.name().equals(key.targets().get(place)))
                        .findFirst()
                        .flatMap(other -> decision(target, other));
            }
        }
        return Optional.empty();
    }

    /** The constraint keeps the column's values within those of its target. */
    private static boolean fits(StoredType own, JavaType target) {
        if (own instanceof StoredType.Scalar scalar && target instanceof JavaType.Standard standard) {
            return scalar.type().isExactNumber() && standard.type().isExactNumber();
        }
        return own instanceof StoredType.Enumeration && target instanceof JavaType.Enumerated;
    }

    private Optional<JavaType> natural(StoredType stored, String place, String typeName) {
        String selector = typeName.isEmpty() ? place : "type:" + typeName;
        if (stored instanceof StoredType.Scalar scalar) {
            if (scalar.caveat() != null) {
                String type = typeName.endsWith("[]")
                        ? "arrayOf(" + scalar.type() + ")"
                        : scalar.type().name();
                warnings.add(
                        place,
                        "the type " + typeName + " is declared as " + type + ", but " + scalar.caveat()
                                + ". To accept that, add \"" + selector + "=" + type + "\" to typeOverrides.");
            }
            return Optional.of(new JavaType.Standard(scalar.type()));
        }
        if (stored instanceof StoredType.Array array) {
            // No constraint in the catalog says that elements are never null.
            return natural(array.element(), place, typeName).map(element -> new JavaType.Array(element, true));
        }
        if (stored instanceof StoredType.Enumeration enumeration) {
            if (Enums.allows(enumeration.labels())) {
                return Optional.of(enums.typeOf(enumeration));
            }
            warnings.add(
                    place,
                    "left out, because a label of its enum is empty, has a backslash, a control character or a"
                            + " trailing space, or differs from another only by case or accents. To read it, add \""
                            + place
                            + "=STRING\" to typeOverrides, but do not filter, sort or page by it.");
        } else if (stored instanceof StoredType.Unsupported unsupported) {
            warnings.add(
                    place,
                    "left out" + (typeName.isEmpty() ? "" : " with its type " + typeName) + ", because "
                            + unsupported.reason() + ". To read it, add \"" + selector
                            + "=STRING\" or another type to typeOverrides.");
        }
        return Optional.empty();
    }
}
