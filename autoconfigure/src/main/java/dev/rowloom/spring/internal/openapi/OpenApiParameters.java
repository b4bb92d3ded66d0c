package dev.rowloom.spring.internal.openapi;

import dev.rowloom.dynamic.Limit;
import dev.rowloom.spi.model.ResourceModel;
import dev.rowloom.spi.model.ResourcesModel;
import dev.rowloom.spi.model.ValueModel;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Describes the query parameters that a resource takes. */
final class OpenApiParameters {

    private final ResourcesModel resources;
    private final OpenApiSchemas schemas;

    OpenApiParameters(ResourcesModel resources, OpenApiSchemas schemas) {
        this.resources = resources;
        this.schemas = schemas;
    }

    /** Returns the paths of one or two steps that can be included, each with where it leads. */
    Map<String, ResourceModel> includes(ResourceModel resource) {
        Map<String, ResourceModel> paths = new LinkedHashMap<>();
        for (ResourceModel.Relationship first : resource.relationships()) {
            ResourceModel target = resources.get(first.target());
            paths.put(first.name(), target);
            if (resources.limits().get(Limit.MAX_INCLUDE_DEPTH) > 1) {
                target.relationships()
                        .forEach(second ->
                                paths.put(first.name() + "." + second.name(), resources.get(second.target())));
            }
        }
        return paths;
    }

    List<Parameter> ofObjects(ResourceModel resource) {
        Map<String, ResourceModel> includes = includes(resource);
        List<Parameter> parameters = new ArrayList<>();
        if (!includes.isEmpty()) {
            parameters.add(OpenApiTypes.list(
                    "include",
                    List.copyOf(includes.keySet()),
                    "Related objects to include. A path can have "
                            + resources.limits().get(Limit.MAX_INCLUDE_DEPTH) + " steps."));
        }
        Stream.concat(Stream.of(resource), includes.values().stream())
                .map(ResourceModel::type)
                .distinct()
                .forEach(type -> parameters.add(OpenApiTypes.list(
                        "fields[" + type + "]",
                        resources.get(type).fieldsFor(ResourceModel.Use.READ).stream()
                                .map(ResourceModel.Field::name)
                                .toList(),
                        "The only fields to return of " + type + ".")));
        return parameters;
    }

    List<Parameter> ofLists(ResourceModel resource) {
        List<String> keys = new ArrayList<>(sortKeys(resource));
        List<Parameter> parameters = new ArrayList<>(
                List.of(filter(resource.id().name(), resource.id().value())));
        for (ResourceModel.Field field : resource.fields()) {
            if (field instanceof ResourceModel.Attribute attribute && field.allows(ResourceModel.Use.FILTER)) {
                parameters.add(filter(field.name(), attribute.value()));
            } else if (field instanceof ResourceModel.Relationship relationship) {
                if (field.allows(ResourceModel.Use.FILTER)) {
                    parameters.add(OpenApiTypes.filter(
                                    field.name(), OpenApiTypes.of("object").additionalProperties(true))
                            .description("A filter on " + relationship.target() + ", as in filter[" + field.name()
                                    + ".id][in]=1,2."));
                }
                if (field.allows(ResourceModel.Use.SORT)) {
                    sortKeys(resources.get(relationship.target())).forEach(key -> keys.add(field.name() + "." + key));
                }
            }
        }
        parameters.add(OpenApiTypes.query("filter", OpenApiTypes.of("string"), "A whole filter in JSON."));
        parameters.add(OpenApiTypes.list(
                "sort",
                keys.stream().flatMap(key -> Stream.of(key, "-" + key)).toList(),
                "The order. A minus sign makes a key descend."));
        Schema<?> size = OpenApiTypes.of(Integer.class)
                .minimum(BigDecimal.ONE)
                .maximum(BigDecimal.valueOf(resource.largestSize()));
        size.setDefault(resource.standardSize());
        parameters.add(OpenApiTypes.query("page[size]", size, "The most objects in a page."));
        parameters.add(OpenApiTypes.query(
                "page[number]",
                OpenApiTypes.of(Integer.class).minimum(BigDecimal.ONE),
                "Pages by number, with a total."));
        parameters.add(OpenApiTypes.query("page[after]", OpenApiTypes.of("string"), "The cursor of links.next."));
        parameters.add(OpenApiTypes.query("page[before]", OpenApiTypes.of("string"), "The cursor of links.prev."));
        return parameters;
    }

    private static List<String> sortKeys(ResourceModel resource) {
        return Stream.concat(Stream.of(resource.id()), resource.fieldsFor(ResourceModel.Use.SORT).stream())
                .filter(ResourceModel.Attribute.class::isInstance)
                .map(ResourceModel.Field::name)
                .toList();
    }

    private Parameter filter(String field, ValueModel value) {
        return OpenApiTypes.filter(field, schemas.shared("filter." + value.name(), () -> {
            Schema<?> operators = OpenApiTypes.of("object");
            value.operators().forEach(operator -> operators.addProperty(operator.name(), operand(operator)));
            return operators;
        }));
    }

    private static Schema<?> operand(ValueModel.Operator operator) {
        return operator.takesList() ? OpenApiTypes.valuesWithCommas() : OpenApiTypes.of(operator.operand());
    }
}
