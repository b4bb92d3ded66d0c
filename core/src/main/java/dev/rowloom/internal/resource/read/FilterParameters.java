package dev.rowloom.internal.resource.read;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.request.Filters;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.resource.View;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Skipped;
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
        Object filter = BracketFilter.of(catalog, view.resource(), brackets);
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
                    BracketFilter.of(catalog, view.resource(), Map.ofEntries(parameter)),
                    new RelationshipPaths(catalog.policy().limits()));
            return false;
        } catch (InvalidQueryException e) {
            return e.problem().equals(failure.problem());
        }
    }

    private Node compile(@Nullable Object filter, RelationshipPaths reach) {
        return Filters.compile(reach.filterable(view, 0), filter, "", catalog.policy());
    }
}
