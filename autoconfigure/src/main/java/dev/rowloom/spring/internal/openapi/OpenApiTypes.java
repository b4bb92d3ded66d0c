package dev.rowloom.spring.internal.openapi;

import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/** The small pieces of an OpenAPI document. */
final class OpenApiTypes {

    private static final Map<Class<?>, String> FORMATS = Map.of(
            Integer.class,
            "int32",
            Long.class,
            "int64",
            Double.class,
            "double",
            LocalDate.class,
            "date",
            Instant.class,
            "date-time",
            UUID.class,
            "uuid",
            byte[].class,
            "byte");

    private OpenApiTypes() {}

    static Schema<?> of(String type) {
        return typed(new Schema<>(), type);
    }

    /** OpenAPI 3.0 writes the one property, and 3.1 the other. */
    private static Schema<?> typed(Schema<?> schema, String type) {
        schema.setType(type);
        schema.addType(type);
        return schema;
    }

    static Schema<?> of(Class<?> javaType) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(javaType);
        if (type.isEnum()) {
            return oneOf(Stream.of(type.getEnumConstants())
                    .map(constant -> ((Enum<?>) constant).name())
                    .toList());
        }
        if (type == Optional.class || type == Object.class) {
            return new Schema<>();
        }
        Schema<?> schema = Collection.class.isAssignableFrom(type) ? arrayOf(new Schema<>()) : of(nameOf(type));
        schema.setFormat(FORMATS.get(type));
        return schema;
    }

    private static String nameOf(Class<?> type) {
        if (Number.class.isAssignableFrom(type)) {
            return type == Integer.class || type == Long.class ? "integer" : "number";
        }
        if (type == Boolean.class) {
            return "boolean";
        }
        return Record.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type) ? "object" : "string";
    }

    static Schema<?> arrayOf(Schema<?> items) {
        Schema<?> array = of("array");
        array.setItems(items);
        return array;
    }

    static Schema<?> oneOf(List<String> texts) {
        Schema<String> schema = new Schema<>();
        schema.setEnum(new ArrayList<>(texts));
        return typed(schema, "string");
    }

    static Parameter query(String name, Schema<?> schema, String description) {
        return new QueryParameter().name(name).schema(schema).description(description);
    }

    /** With no example, Swagger UI would fill in every operator. */
    static Parameter filter(String field, Schema<?> operators) {
        return query("filter[" + field + "]", operators, "Tests of " + field + ", by operator.")
                .style(Parameter.StyleEnum.DEEPOBJECT)
                .explode(true)
                .example(Map.of());
    }

    static Parameter list(String name, List<String> choices, String description) {
        return withCommas(query(name, arrayOf(oneOf(choices)), description));
    }

    static Schema<?> valuesWithCommas() {
        return of("string").description("Values, with commas between them.");
    }

    static Parameter withCommas(Parameter parameter) {
        return parameter.style(Parameter.StyleEnum.FORM).explode(false);
    }

    static Content content(String mediaType, Schema<?> schema) {
        return new Content().addMediaType(mediaType, new MediaType().schema(schema));
    }
}
