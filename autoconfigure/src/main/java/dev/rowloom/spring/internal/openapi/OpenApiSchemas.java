package dev.rowloom.spring.internal.openapi;

import dev.rowloom.spi.model.ResourceModel;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.Schema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Describes the objects of resources as schemas, for OpenAPI 3.0 or 3.1. */
final class OpenApiSchemas {

    private final SharedSchemas document;

    OpenApiSchemas(OpenAPI document) {
        this.document = new SharedSchemas(document);
    }

    /** Returns a reference to a schema, which is made on first use. */
    Schema<?> shared(String name, Supplier<Schema<?>> schema) {
        return document.named("JsonApi." + name, schema);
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

    Schema<?> orNull(Schema<?> schema) {
        return document.orNull(schema);
    }
}
