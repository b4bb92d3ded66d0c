package dev.rowloom.spring.internal.openapi;

import dev.rowloom.spi.model.ProjectionField;
import dev.rowloom.spi.model.ProjectionField.Use;
import dev.rowloom.spi.model.ProjectionModel;
import dev.rowloom.spi.model.ValueModel;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Describes the items, filters and facets of one projection. */
final class ProjectionSchemas {

    private final SharedSchemas shared;
    private final ProjectionModel projection;
    private final String name;

    /** @param name what the names of its schemas start with */
    ProjectionSchemas(SharedSchemas shared, ProjectionModel projection, String name) {
        this.shared = shared;
        this.projection = projection;
        this.name = name;
    }

    String name() {
        return name;
    }

    /** Returns the fields at any depth that pass a test, by their dotted paths. */
    Map<String, ProjectionField> paths(Predicate<ProjectionField> test) {
        Map<String, ProjectionField> paths = new LinkedHashMap<>();
        collect(projection.fields(), "", paths);
        paths.values().removeIf(test.negate());
        return paths;
    }

    Schema<?> item(boolean picked) {
        return shared.named(name + (picked ? ".Picked" : ".Item"), () -> object(projection.fields(), picked));
    }

    Schema<?> filter() {
        return filterOn(name + ".Filter", projection.fields(), projection.rules());
    }

    /** Returns a parameter for each field and rule, since a deeper object has no standard form in a query string. */
    List<Parameter> filterParameters() {
        List<Parameter> parameters = new ArrayList<>();
        addRules("", projection.rules(), parameters);
        paths(field -> field.allows(Use.FILTER)).forEach((path, field) -> {
            if (field.value() != null) {
                parameters.add(OpenApiTypes.filter(path, operators(field, field.value(), true)));
            }
            addRules(path + ".", field.rules(), parameters);
        });
        return parameters;
    }

    Schema<?> facets() {
        Schema<?> facets = OpenApiTypes.of("object");
        paths(field -> field.allows(Use.FACET))
                .forEach((path, field) -> facets.addProperty(path, facet(valueOf(field.shown()))));
        return facets;
    }

    static Schema<?> facet(Schema<?> value) {
        return OpenApiTypes.arrayOf(OpenApiTypes.of("object")
                .addProperty("value", value)
                .addProperty("count", OpenApiTypes.of(Long.class))
                .addRequiredItem("value")
                .addRequiredItem("count"));
    }

    /** No path goes into what is written whole. */
    private static void collect(List<ProjectionField> fields, String before, Map<String, ProjectionField> paths) {
        for (ProjectionField field : fields) {
            paths.put(before + field.name(), field);
            collect(
                    field.shown().writtenAs() == Map.class ? field.fields() : List.of(),
                    before + field.name() + ".",
                    paths);
        }
    }

    private Schema<?> object(List<ProjectionField> fields, boolean picked) {
        Schema<?> object = OpenApiTypes.of("object");
        for (ProjectionField field : fields) {
            ProjectionField.Shown shown = field.shown();
            Schema<?> value = shown.writtenAs() == Map.class ? object(field.fields(), picked) : valueOf(shown);
            for (int i = 0; i < field.lists(); i++) {
                value = OpenApiTypes.arrayOf(value);
            }
            object.addProperty(field.name(), shown.nullable() ? shared.orNull(value) : value);
            if (shown.always() && !picked) {
                object.addRequiredItem(field.name());
            }
        }
        return object;
    }

    private static Schema<?> valueOf(ProjectionField.Shown shown) {
        return shown.constants().isEmpty() ? OpenApiTypes.of(shown.writtenAs()) : OpenApiTypes.oneOf(shown.constants());
    }

    private Schema<?> filterOn(String key, List<ProjectionField> fields, List<ValueModel.Operator> rules) {
        return shared.named(key, () -> {
            Schema<?> filter = closedObject();
            fields.stream()
                    .filter(field -> field.allows(Use.FILTER))
                    .forEach(field -> filter.addProperty(field.name(), filterOn(key + "." + field.name(), field)));
            rules.forEach(rule -> filter.addProperty(rule.name(), operand(rule, List.of(), false)));
            return filter.addProperty("and", OpenApiTypes.arrayOf(filterOn(key, fields, rules)))
                    .addProperty("or", OpenApiTypes.arrayOf(filterOn(key, fields, rules)))
                    .addProperty("not", filterOn(key, fields, rules));
        });
    }

    private Schema<?> filterOn(String key, ProjectionField field) {
        ValueModel value = field.value();
        Schema<?> filter =
                value == null ? filterOn(key, field.fields(), field.rules()) : operators(field, value, false);
        for (int i = 0; i < field.lists(); i++) {
            filter = closedObject()
                    .addProperty("some", filter)
                    .addProperty("every", filter)
                    .addProperty("none", filter);
        }
        return filter;
    }

    private Schema<?> operators(ProjectionField field, ValueModel value, boolean inQuery) {
        return shared.named("Search." + (inQuery ? "parameter." : "filter.") + value.name(), () -> {
            Schema<?> operators = closedObject();
            for (ValueModel.Operator operator : value.operators()) {
                Schema<?> operand = operand(
                        operator,
                        operator.operand() == value.writtenAs() ? field.shown().constants() : List.of(),
                        inQuery);
                boolean takesNull = !inQuery && operator.name().matches("is|isNot|.*IfValue");
                operators.addProperty(operator.name(), takesNull ? shared.orNull(operand) : operand);
            }
            return operators;
        });
    }

    private static void addRules(String before, List<ValueModel.Operator> rules, List<Parameter> parameters) {
        rules.forEach(rule -> parameters.add(OpenApiTypes.query(
                "filter[" + before + rule.name() + "]",
                operand(rule, List.of(), true),
                "The filter " + rule.name() + ".")));
    }

    /** @param constants those of an enum as responses have them, which a filter takes too */
    private static Schema<?> operand(ValueModel.Operator operator, List<String> constants, boolean inQuery) {
        Schema<?> one = constants.isEmpty() ? OpenApiTypes.of(operator.operand()) : OpenApiTypes.oneOf(constants);
        return !operator.takesList() ? one : inQuery ? OpenApiTypes.valuesWithCommas() : OpenApiTypes.arrayOf(one);
    }

    private static Schema<?> closedObject() {
        return OpenApiTypes.of("object").additionalProperties(false);
    }
}
