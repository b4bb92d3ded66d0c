package dev.rowloom.spring.web;

import dev.rowloom.dynamic.Limit;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Comparisons;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.resource.read.Parameters;
import dev.rowloom.internal.type.ValueType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Describes the query parameters that a resource takes. */
final class OpenApiParameters {

    private final ResourceRegistry catalog;
    private final OpenApiSchemas schemas;

    OpenApiParameters(ResourceRegistry catalog, OpenApiSchemas schemas) {
        this.catalog = catalog;
        this.schemas = schemas;
    }

    /** Returns the paths of one or two steps that can be included, each with where it leads. */
    Map<String, Definition> includes(Definition resource) {
        Map<String, Definition> paths = new LinkedHashMap<>();
        for (ResourceField.Relationship first : resource.relationships()) {
            Definition target = catalog.target(first);
            paths.put(first.name(), target);
            if (catalog.policy().limits().get(Limit.MAX_INCLUDE_DEPTH) > 1) {
                target.relationships()
                        .forEach(second -> paths.put(first.name() + "." + second.name(), catalog.target(second)));
            }
        }
        return paths;
    }

    List<Parameter> ofObjects(Definition resource) {
        Map<String, Definition> includes = includes(resource);
        List<Parameter> parameters = new ArrayList<>();
        if (!includes.isEmpty()) {
            parameters.add(list(
                    Parameters.INCLUDE,
                    List.copyOf(includes.keySet()),
                    "Related objects to include. A path can have "
                            + catalog.policy().limits().get(Limit.MAX_INCLUDE_DEPTH) + " steps."));
        }
        Stream.concat(Stream.of(resource), includes.values().stream())
                .map(Definition::type)
                .distinct()
                .forEach(type -> parameters.add(list(
                        "fields[" + type + "]",
                        catalog.get(type).namesOf(field -> !field.access().hidden()),
                        "The only fields to return of " + type + ".")));
        return parameters;
    }

    List<Parameter> ofLists(Definition resource) {
        List<String> keys = new ArrayList<>(sortKeys(resource));
        List<Parameter> parameters =
                new ArrayList<>(List.of(filter(Definition.ID, resource.id().type())));
        for (ResourceField field : resource.fields().values()) {
            if (field instanceof ResourceField.Attribute attribute
                    && field.access().filterable()) {
                parameters.add(filter(field.name(), Objects.requireNonNull(attribute.type())));
            } else if (field instanceof ResourceField.Relationship relationship) {
                if (field.access().filterable()) {
                    parameters.add(
                            deepObject(field.name(), OpenApiTypes.of("object").additionalProperties(true))
                                    .description("A filter on " + relationship.target() + ", as in filter["
                                            + field.name() + ".id][in]=1,2."));
                }
                if (field.access().sortable()) {
                    sortKeys(catalog.target(relationship)).forEach(key -> keys.add(field.name() + "." + key));
                }
            }
        }
        parameters.add(OpenApiTypes.query(Parameters.FILTER, OpenApiTypes.of("string"), "A whole filter in JSON."));
        parameters.add(list(
                Parameters.SORT,
                keys.stream().flatMap(key -> Stream.of(key, "-" + key)).toList(),
                "The order. A minus sign makes a key descend."));
        Schema<?> size = OpenApiTypes.of(Integer.class)
                .minimum(BigDecimal.ONE)
                .maximum(BigDecimal.valueOf(catalog.largestSize(resource)));
        size.setDefault(catalog.standardSize(resource));
        parameters.add(OpenApiTypes.query(Parameters.SIZE, size, "The most objects in a page."));
        parameters.add(OpenApiTypes.query(
                Parameters.NUMBER,
                OpenApiTypes.of(Integer.class).minimum(BigDecimal.ONE),
                "Pages by number, with a total."));
        parameters.add(OpenApiTypes.query(Parameters.AFTER, OpenApiTypes.of("string"), "The cursor of links.next."));
        parameters.add(OpenApiTypes.query(Parameters.BEFORE, OpenApiTypes.of("string"), "The cursor of links.prev."));
        return parameters;
    }

    private static List<String> sortKeys(Definition resource) {
        return Lists.concat(
                List.of(Definition.ID),
                resource.namesOf(field -> field instanceof ResourceField.Attribute attribute && attribute.canSort()));
    }

    private Parameter filter(String field, ValueType type) {
        String name = type.adapter() == null
                ? type.kind().name()
                : type.kind() + "." + type.javaType().getName();
        return deepObject(field, schemas.shared("filter." + name.toLowerCase(Locale.ROOT), () -> {
            Schema<?> operators = OpenApiTypes.of("object");
            for (String operator : new Comparisons(catalog.policy()).operatorsOf(type)) {
                operators.addProperty(operator, operand(operator, type));
            }
            return operators;
        }));
    }

    private Schema<?> operand(String operator, ValueType type) {
        if (Comparisons.takesList(operator)) {
            return OpenApiTypes.of("string").description("Values, with commas between them.");
        }
        if (operator.equals("isNull") || operator.equals("isNotNull")) {
            return OpenApiTypes.of("boolean");
        }
        ValueType taken = Comparisons.isBuiltIn(operator)
                ? type
                : Objects.requireNonNull(catalog.policy().operators().get(operator))
                        .operand();
        return schemas.value(taken.javaType(), taken);
    }

    /** With no example, Swagger UI would fill in every operator. */
    private static Parameter deepObject(String field, Schema<?> schema) {
        return OpenApiTypes.query("filter[" + field + "]", schema, "Tests of " + field + ", by operator.")
                .style(Parameter.StyleEnum.DEEPOBJECT)
                .explode(true)
                .example(Map.of());
    }

    private static Parameter list(String name, List<String> choices, String description) {
        return OpenApiTypes.query(name, OpenApiTypes.arrayOf(OpenApiTypes.oneOf(choices)), description)
                .style(Parameter.StyleEnum.FORM)
                .explode(false);
    }
}
