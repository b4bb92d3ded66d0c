package dev.rowloom.spring.web;

import dev.rowloom.internal.request.Operands;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.resource.definition.WritePermissions;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.Schema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes the objects of resources as schemas, for OpenAPI 3.0 or 3.1. */
final class OpenApiSchemas {

    private final Components components;
    private final ResourceRegistry catalog;
    private final boolean hasNullType;

    OpenApiSchemas(OpenAPI document, ResourceRegistry catalog) {
        if (document.getComponents() == null) {
            document.setComponents(new Components());
        }
        this.components = document.getComponents();
        this.catalog = catalog;
        this.hasNullType = !document.getOpenapi().startsWith("3.0");
    }

    /** Returns a reference to a schema, which is made on first use. */
    Schema<?> shared(String name, Supplier<Schema<?>> schema) {
        String key = "JsonApi."
                + Pattern.compile("[^\\w.-]")
                        .matcher(name)
                        .replaceAll(odd -> "_" + Integer.toHexString(odd.group().codePointAt(0)));
        if (components.getSchemas() == null || !components.getSchemas().containsKey(key)) {
            components.addSchemas(key, schema.get());
        }
        return new Schema<>().$ref(Components.COMPONENTS_SCHEMAS_REF + key);
    }

    Schema<?> resource(Definition resource) {
        return shared(
                resource.type(),
                () -> fieldsOf(resource, field -> !field.access().hidden(), false)
                        .addProperty("links", links("self"))
                        .addRequiredItem("type")
                        .addRequiredItem("id"));
    }

    Schema<?> input(Definition resource, boolean create) {
        return shared(resource.type() + (create ? ".create" : ".update"), () -> {
            Schema<?> schema = fieldsOf(resource, field -> field.access().allows(create), true)
                    .addRequiredItem("type");
            if (!create || resource.isIdNeededOnCreate()) {
                schema.addRequiredItem("id");
            } else if (!resource.writes().allows(WritePermissions.Allowed.CLIENT_IDS)) {
                schema.getProperties().remove("id");
            }
            for (ResourceField field : resource.fields().values()) {
                if (create && resource.isNeededOnCreate(field)) {
                    Schema<?> group =
                            Objects.requireNonNull(schema.getProperties().get(groupOf(field)));
                    group.addRequiredItem(field.name());
                    if (!schema.getRequired().contains(groupOf(field))) {
                        schema.addRequiredItem(groupOf(field));
                    }
                }
            }
            return schema;
        });
    }

    Schema<?> linkage(ResourceField.Relationship relationship) {
        Schema<?> identifier =
                identifier(relationship.target()).addRequiredItem("type").addRequiredItem("id");
        return relationship.isToMany() ? OpenApiTypes.arrayOf(identifier) : orNull(identifier);
    }

    Schema<?> errors() {
        return shared("errors.document", () -> {
            Schema<?> error = texts("status", "title", "detail")
                    .addProperty("source", texts("parameter", "pointer", "header"))
                    .addProperty("meta", OpenApiTypes.of("object"));
            return OpenApiTypes.of("object").addProperty("errors", OpenApiTypes.arrayOf(error));
        });
    }

    Schema<?> links(String... names) {
        Schema<?> links = OpenApiTypes.of("object");
        Stream.of(names)
                .forEach(name ->
                        links.addProperty(name, orNull(OpenApiTypes.of("string").format("uri"))));
        return links;
    }

    /** Returns an object's schema that also allows null, for one that is only referred to. */
    Schema<?> referenceOrNull(Schema<?> reference) {
        return hasNullType
                ? new Schema<>().addOneOfItem(reference).addOneOfItem(OpenApiTypes.of("null"))
                : orNull(OpenApiTypes.of("object").addAllOfItem(reference));
    }

    Schema<?> value(Class<?> javaType, @Nullable ValueType type) {
        if (javaType.isEnum()) {
            return OpenApiTypes.oneOf(Stream.of(javaType.getEnumConstants())
                    .map(constant -> ((Enum<?>) constant).name())
                    .toList());
        }
        if (type != null && type.kind() == Kind.JSON && (type.adapter() == null || type.isDocument())) {
            return new Schema<>();
        }
        return OpenApiTypes.of(
                type == null ? javaType : Operands.writtenAs(type).javaType());
    }

    private Schema<?> fieldsOf(Definition resource, Predicate<ResourceField> included, boolean input) {
        Map<String, Schema<?>> groups = new LinkedHashMap<>();
        for (ResourceField field : resource.fields().values()) {
            if (included.test(field)) {
                groups.computeIfAbsent(groupOf(field), name -> OpenApiTypes.of("object"))
                        .addProperty(
                                field.name(),
                                field instanceof ResourceField.Attribute attribute
                                        ? attribute(attribute)
                                        : relationship((ResourceField.Relationship) field, input));
            }
        }
        Schema<?> schema = identifier(resource.type());
        groups.forEach(schema::addProperty);
        return schema;
    }

    private Schema<?> attribute(ResourceField.Attribute attribute) {
        Schema<?> schema = value(attribute.javaType(), attribute.type());
        if (!attribute.access().hidden() && !attribute.access().byDefault()) {
            schema.setDescription("Returned only if a fieldset names it.");
        }
        Column column = attribute.column();
        if (column == null) {
            schema.setReadOnly(true);
        }
        return column == null || column.type().optional() ? orNull(schema) : schema;
    }

    private Schema<?> relationship(ResourceField.Relationship relationship, boolean input) {
        Schema<?> schema = OpenApiTypes.of("object").addProperty("data", linkage(relationship));
        if (input) {
            return schema.addRequiredItem("data");
        }
        return relationship.isToMany()
                ? schema.addProperty("links", links("self", "related", "prev", "next"))
                        .description("It has data when it is included: " + catalog.includeLimit(relationship)
                                + " targets at most, and links.next leads to the rest.")
                : schema.addProperty("links", links("self", "related"));
    }

    private static String groupOf(ResourceField field) {
        return field instanceof ResourceField.Attribute ? "attributes" : "relationships";
    }

    private static Schema<?> identifier(String type) {
        return OpenApiTypes.of("object")
                .addProperty("type", OpenApiTypes.oneOf(List.of(type)))
                .addProperty("id", OpenApiTypes.of("string"));
    }

    private static Schema<?> texts(String... names) {
        Schema<?> object = OpenApiTypes.of("object");
        Stream.of(names).forEach(name -> object.addProperty(name, OpenApiTypes.of("string")));
        return object;
    }

    private Schema<?> orNull(Schema<?> schema) {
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
}
