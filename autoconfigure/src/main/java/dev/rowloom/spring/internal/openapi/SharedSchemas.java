package dev.rowloom.spring.internal.openapi;

import com.fasterxml.jackson.annotation.JsonView;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.core.converter.ResolvedSchema;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.Schema;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The schemas that a document has by name, for OpenAPI 3.0 or 3.1. */
final class SharedSchemas {

    private static final Pattern ODD = Pattern.compile("[^\\w.-]");

    private final Components components;
    private final boolean hasNullType;

    SharedSchemas(OpenAPI document) {
        if (document.getComponents() == null) {
            document.setComponents(new Components());
        }
        this.components = document.getComponents();
        this.hasNullType = !document.getOpenapi().startsWith("3.0");
    }

    /** Returns a reference to a schema, which is made on first use and may refer to itself. */
    Schema<?> named(String name, Supplier<Schema<?>> schema) {
        String key = ODD.matcher(name)
                .replaceAll(odd -> "_" + Integer.toHexString(odd.group().codePointAt(0)));
        if (components.getSchemas() == null || !components.getSchemas().containsKey(key)) {
            components.addSchemas(key, new Schema<>());
            components.addSchemas(key, schema.get());
        }
        return new Schema<>().$ref(Components.COMPONENTS_SCHEMAS_REF + key);
    }

    /** Returns what springdoc makes of a class. */
    Schema<?> ofClass(Class<?> type, @Nullable JsonView view) {
        ResolvedSchema resolved = ModelConverters.getInstance(hasNullType)
                .resolveAsResolvedSchema(
                        new AnnotatedType(type).resolveAsRef(true).jsonViewAnnotation(view));
        if (resolved == null || resolved.schema == null) {
            return new Schema<>();
        }
        resolved.referencedSchemas.forEach((name, schema) -> named(name, () -> schema));
        return resolved.schema;
    }

    /** Returns the schema that a reference names, or null. */
    @Nullable
    Schema<?> referredTo(String reference) {
        return components.getSchemas() == null ? null : components.getSchemas().get(keyOf(reference));
    }

    void remove(String reference) {
        components.getSchemas().remove(keyOf(reference));
    }

    /** Returns a schema, or a reference to an object's, that also allows null. */
    Schema<?> orNull(Schema<?> schema) {
        if (schema.get$ref() != null) {
            return hasNullType
                    ? new Schema<>().addOneOfItem(schema).addOneOfItem(OpenApiTypes.of("null"))
                    : orNull(OpenApiTypes.of("object").addAllOfItem(schema));
        }
        if (schema.getEnum() != null) {
            schema.addEnumItemObject(null);
        }
        if (schema.getType() != null && hasNullType) {
            schema.addType("null");
        } else if (schema.getType() != null) {
            schema.setNullable(true);
        }
        return schema;
    }

    private static String keyOf(String reference) {
        return reference.substring(reference.lastIndexOf('/') + 1);
    }
}
