package dev.rowloom.spring.internal.openapi;

import dev.rowloom.spi.model.ResourceModel;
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

/** Describes the objects of resources as schemas, for OpenAPI 3.0 or 3.1. */
final class OpenApiSchemas {

    private final Components components;

    private final boolean hasNullType;

    OpenApiSchemas(OpenAPI document) {
        if (document.getComponents() == null) {
            document.setComponents(new Components());
        }
        this.components = document.getComponents();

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

    Schema<?> resource(ResourceModel resource) {
        return shared(
                resource.type(),
                () -> fieldsOf(resource, field -> field.allows(ResourceModel.Use.READ), false)
                        .addProperty("links", links("self"))
                        .addRequiredItem("type")
                        .addRequiredItem("id"));
    }

    Schema<?> input(ResourceModel resource, boolean create) {
        return shared(resource.type() + (create ? ".create" : ".update"), () -> {
            Schema<?> schema = fieldsOf(
                            resource,
                            field -> field.allows(create ? ResourceModel.Use.CREATE : ResourceModel.Use.UPDATE),
                            true)
                    .addRequiredItem("type");
            if (!create || resource.id().allows(ResourceModel.Use.NEEDED_ON_CREATE)) {
                schema.addRequiredItem("id");
            } else if (!resource.id().allows(ResourceModel.Use.CREATE)) {
                schema.getProperties().remove("id");
            }
            for (ResourceModel.Field field : resource.fields()) {
                if (create && field.allows(ResourceModel.Use.NEEDED_ON_CREATE)) {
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

    Schema<?> linkage(ResourceModel.Relationship relationship) {
        Schema<?> identifier =
                identifier(relationship.target()).addRequiredItem("type").addRequiredItem("id");
        return relationship.toMany() ? OpenApiTypes.arrayOf(identifier) : orNull(identifier);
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

    private Schema<?> fieldsOf(ResourceModel resource, Predicate<ResourceModel.Field> included, boolean input) {
        Map<String, Schema<?>> groups = new LinkedHashMap<>();
        for (ResourceModel.Field field : resource.fields()) {
            if (included.test(field)) {
                groups.computeIfAbsent(groupOf(field), name -> OpenApiTypes.of("object"))
                        .addProperty(
                                field.name(),
                                field instanceof ResourceModel.Attribute attribute
                                        ? attribute(attribute)
                                        : relationship((ResourceModel.Relationship) field, input));
            }
        }
        Schema<?> schema = identifier(resource.type());
        groups.forEach(schema::addProperty);
        return schema;
    }

    private Schema<?> attribute(ResourceModel.Attribute attribute) {
        Schema<?> schema = OpenApiTypes.of(attribute.value().writtenAs());
        if (attribute.allows(ResourceModel.Use.READ) && !attribute.allows(ResourceModel.Use.READ_BY_DEFAULT)) {
            schema.setDescription("Returned only if a fieldset names it.");
        }
        if (attribute.computed()) {
            schema.setReadOnly(true);
        }
        return attribute.nullable() ? orNull(schema) : schema;
    }

    private Schema<?> relationship(ResourceModel.Relationship relationship, boolean input) {
        Schema<?> schema = OpenApiTypes.of("object").addProperty("data", linkage(relationship));
        if (input) {
            return schema.addRequiredItem("data");
        }
        return relationship.toMany()
                ? schema.addProperty("links", links("self", "related", "prev", "next"))
                        .description("It has data when it is included: " + relationship.includeLimit()
                                + " targets at most, and links.next leads to the rest.")
                : schema.addProperty("links", links("self", "related"));
    }

    private static String groupOf(ResourceModel.Field field) {
        return field instanceof ResourceModel.Attribute ? "attributes" : "relationships";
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
