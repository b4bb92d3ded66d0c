package dev.rowloom.internal.resource.read;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.request.BracketFilter;
import dev.rowloom.internal.request.Comparisons;
import dev.rowloom.internal.request.Filters;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.resource.View;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Skipped;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the filters of a request into one condition, and lays a fault at the parameter that has it. */
final class FilterParameters {

    private final ResourceRegistry catalog;
    private final View view;

    FilterParameters(ResourceRegistry catalog, View view) {
        this.catalog = catalog;
        this.view = view;
    }

    Node compile(Parameters parameters, RelationshipPaths reach) {
        Map<String, List<String>> brackets = new LinkedHashMap<>(parameters.filters());
        brackets.remove(Parameters.FILTER);
        String json = parameters.single(Parameters.FILTER);
        return Operation.and(
                json == null ? Skipped.CONDITION : fromJson(json, reach),
                brackets.isEmpty() ? Skipped.CONDITION : fromBrackets(brackets, reach));
    }

    private Node fromJson(String json, RelationshipPaths reach) {
        try {
            return compile(JsonValues.parse(json, "", catalog.policy().limits()), reach);
        } catch (InvalidQueryException e) {
            String place = e.path().isEmpty() ? "" : "At " + e.path() + ": ";
            throw new InvalidQueryException(Parameters.FILTER, place + e.problem(), e.choices(), e.getCause());
        }
    }

    private Node fromBrackets(Map<String, List<String>> brackets, RelationshipPaths reach) {
        Object filter = read(brackets);
        try {
            return compile(filter, reach);
        } catch (InvalidQueryException e) {
            throw Parameters.blame(
                    brackets.entrySet().stream()
                            .filter(parameter -> failsAlone(parameter, e))
                            .map(Map.Entry::getKey)
                            .findFirst()
                            .orElse(Parameters.FILTER),
                    e);
        }
    }

    private boolean failsAlone(Map.Entry<String, List<String>> parameter, InvalidQueryException failure) {
        try {
            compile(
                    read(Map.ofEntries(parameter)),
                    new RelationshipPaths(catalog.policy().limits()));
            return false;
        } catch (InvalidQueryException e) {
            return e.problem().equals(failure.problem());
        }
    }

    private Object read(Map<String, List<String>> brackets) {
        return BracketFilter.of(
                fieldsOf(view.resource()), brackets, catalog.policy().limits());
    }

    private BracketFilter.Scope fieldsOf(Definition resource) {
        return (step, rest) -> {
            ResourceField.Relationship relationship = resource.relationship(step);
            if (relationship == null) {
                return BracketFilter.Scope.ofValue(BracketFilter.Scope.OPERATORS, rest);
            }
            return relationship.isToMany()
                    ? BracketFilter.Scope.ofList(after -> targetOf(relationship, after), rest)
                    : targetOf(relationship, rest);
        };
    }

    /** A relationship that is tested itself stands for its id. "Some id is null" would only mislead. */
    private BracketFilter.Scope targetOf(ResourceField.Relationship relationship, Deque<String> rest) {
        Definition target = catalog.target(relationship);
        String step = rest.peek();
        if (step == null
                || (!target.fields().containsKey(step)
                        && (relationship.isToMany()
                                ? step.equals("equals") || step.equals("in")
                                : Comparisons.isBuiltIn(step)))) {
            rest.push(Definition.ID);
        }
        return fieldsOf(target);
    }

    private Node compile(@Nullable Object filter, RelationshipPaths reach) {
        return Filters.compile(reach.filterable(view, 0), filter, "", catalog.policy());
    }
}
