package dev.rowloom.spring;

import dev.rowloom.table.Table;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the tables that classes declare. */
final class DeclaredTables {

    private DeclaredTables() {}

    /** Returns the table constants, and an instance of each table class, since some are reached only by a relation. */
    static List<Table<?>> in(List<Class<?>> classes) {
        List<Table<?>> tables = new ArrayList<>();
        for (Class<?> type : classes) {
            for (Field constant : constantsOf(type)) {
                ReflectionUtils.makeAccessible(constant);
                if (ReflectionUtils.getField(constant, null) instanceof Table<?> table) {
                    tables.add(table);
                }
            }
            if (Table.class.isAssignableFrom(type) && needsNoArguments(type)) {
                tables.add((Table<?>) BeanUtils.instantiateClass(type));
            }
        }
        return tables;
    }

    static List<Field> constantsOf(Class<?> type) {
        return Stream.of(type.getDeclaredFields())
                .filter(field -> Modifier.isStatic(field.getModifiers())
                        && Modifier.isFinal(field.getModifiers())
                        && Table.class.isAssignableFrom(field.getType()))
                .toList();
    }

    private static boolean needsNoArguments(Class<?> type) {
        return !Modifier.isAbstract(type.getModifiers())
                && Stream.of(type.getDeclaredConstructors()).anyMatch(each -> each.getParameterCount() == 0);
    }
}
