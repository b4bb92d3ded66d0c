package dev.rowloom.spring.internal.openapi;

import dev.rowloom.spi.model.ResourceModel;
import dev.rowloom.spi.model.ResourcesModel;
import dev.rowloom.spi.model.ValueModel;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * Bodies for Swagger UI to offer. Its own would have an id that is not the path's, and a made-up value for every field,
 * where these have only what a write needs.
 */
final class OpenApiExamples {

    private static final Map<Class<?>, Object> VALUES = Map.of(
            String.class,
            "Example",
            Boolean.class,
            true,
            UUID.class,
            "00000000-0000-4000-8000-000000000001",
            byte[].class,
            "AQ==",
            LocalDate.class,
            "2024-01-31",
            LocalTime.class,
            "14:30:00",
            LocalDateTime.class,
            "2024-01-31T14:30:00",
            Instant.class,
            "2024-01-31T14:30:00Z",
            List.class,
            List.of(),
            Object.class,
            Map.of());

    private final ResourcesModel resources;

    OpenApiExamples(ResourcesModel resources) {
        this.resources = resources;
    }

    String idOf(String type) {
        return valueOf(resources.get(type).id().value()).toString();
    }

    Object ofWrite(ResourceModel resource, boolean create) {
        Map<String, Object> data = new LinkedHashMap<>(Map.of("type", resource.type()));
        if (!create || resource.id().allows(ResourceModel.Use.NEEDED_ON_CREATE)) {
            data.put("id", idOf(resource.type()));
        }
        Map<String, Object> attributes = new LinkedHashMap<>();
        Map<String, Object> relationships = new LinkedHashMap<>();
        for (ResourceModel.Field field :
                resource.fieldsFor(create ? ResourceModel.Use.NEEDED_ON_CREATE : ResourceModel.Use.UPDATE)) {
            if (field instanceof ResourceModel.Attribute attribute && (create || attributes.isEmpty())) {
                attributes.put(field.name(), valueOf(attribute.value()));
            } else if (field instanceof ResourceModel.Relationship relationship && create) {
                relationships.put(field.name(), ofLinkage(relationship));
            }
        }
        data.put("attributes", attributes);
        if (!relationships.isEmpty()) {
            data.put("relationships", relationships);
        }
        return Map.of("data", data);
    }

    Object ofLinkage(ResourceModel.Relationship relationship) {
        Object target = new TreeMap<>(Map.of("type", relationship.target(), "id", idOf(relationship.target())));
        return Map.of("data", relationship.toMany() ? List.of(target) : target);
    }

    private static Object valueOf(ValueModel value) {
        Object[] constants = value.writtenAs().getEnumConstants();
        return constants != null && constants.length > 0
                ? ((Enum<?>) constants[0]).name()
                : VALUES.getOrDefault(value.writtenAs(), 1);
    }
}
