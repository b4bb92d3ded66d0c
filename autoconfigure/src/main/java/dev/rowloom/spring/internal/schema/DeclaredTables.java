package dev.rowloom.spring.internal.schema;

import dev.rowloom.spi.catalog.DatabaseCatalog;
import dev.rowloom.table.Table;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the tables that classes declare. */
public final class DeclaredTables {

    private DeclaredTables() {}

    /**
     * Returns the beans, the table constants, and an instance of each table class, since some are reached only by a
     * relation. A class that one of the others gives rows or customizes may be only a shape, and gets no instance.
     */
    static List<Table<?>> in(List<Class<?>> classes, List<Table<?>> beans) {
        List<Table<?>> tables = new ArrayList<>(beans);
        for (Class<?> type : classes) {
            for (Field constant : constantsOf(type)) {
                ReflectionUtils.makeAccessible(constant);
                if (ReflectionUtils.getField(constant, null) instanceof Table<?> table) {
                    tables.add(table);
                }
            }
        }
        Set<Class<?>> shapes = new HashSet<>();
        for (Table<?> table : tables) {
            if (!DatabaseCatalog.isComparable(table)) {
                shapes.add(table.getClass());
            }
        }
        for (Class<?> type : classes) {
            if (isTableClass(type) && !shapes.contains(type)) {
                tables.add((Table<?>) BeanUtils.instantiateClass(type));
            }
        }
        return tables;
    }

    static boolean declaresAny(Class<?> type) {
        return isTableClass(type) || !constantsOf(type).isEmpty();
    }

    public static List<Field> constantsOf(Class<?> type) {
        return Stream.of(type.getDeclaredFields())
                .filter(field -> Modifier.isStatic(field.getModifiers())
                        && Modifier.isFinal(field.getModifiers())
                        && Table.class.isAssignableFrom(field.getType()))
                .toList();
    }

    private static boolean isTableClass(Class<?> type) {
        return Table.class.isAssignableFrom(type)
                && !Modifier.isAbstract(type.getModifiers())
                && Stream.of(type.getDeclaredConstructors()).anyMatch(each -> each.getParameterCount() == 0);
    }
}
