package dev.rowloom.spring.test;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.FieldNaming;
import dev.rowloom.execution.JsonConverter;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.fragment.Fragment;
import dev.rowloom.resource.Resource;
import dev.rowloom.statement.QueryCustomizer;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Table;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.TypeExcludeFilter;
import org.springframework.context.annotation.Bean;
import org.springframework.core.type.MethodMetadata;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.filter.AssignableTypeFilter;
import org.springframework.jdbc.support.SQLExceptionTranslator;

/** Keeps out of a component scan all that neither is nor declares a bean that shapes queries. */
final class SliceFilter extends TypeExcludeFilter {

    private static final List<Class<?>> KEPT = List.of(
            DataSource.class,
            QueryConnection.class,
            QueryConnection.Builder.class,
            QueryCustomizer.class,
            QueryListener.class,
            Fragment.class,
            RowFilter.class,
            FieldNaming.class,
            JsonConverter.class,
            SQLExceptionTranslator.class,
            Resource.class,
            Table.class);

    @Override
    public boolean match(MetadataReader component, MetadataReaderFactory classes) throws IOException {
        for (MethodMetadata method : component.getAnnotationMetadata().getAnnotatedMethods(Bean.class.getName())) {
            if (isKept(method.getReturnTypeName(), classes)) {
                return false;
            }
        }
        return !isKept(component.getClassMetadata().getClassName(), classes);
    }

    private static boolean isKept(String type, MetadataReaderFactory classes) throws IOException {
        try {
            MetadataReader reader = classes.getMetadataReader(type);
            for (Class<?> kept : KEPT) {
                if (new AssignableTypeFilter(kept).match(reader, classes)) {
                    return true;
                }
            }
            return false;
        } catch (FileNotFoundException primitiveOrAbsent) {
            return false;
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SliceFilter;
    }

    @Override
    public int hashCode() {
        return SliceFilter.class.hashCode();
    }
}
