package dev.rowloom.internal.resource.read;

import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One step of a request's includes, with those that follow it. */
record Include(ResourceField.Relationship relationship, Map<String, Include> next) {

    static Collection<Include> parse(ResourceRegistry catalog, Definition resource, String paths) {
        RequestLimits limits = catalog.policy().limits();
        Map<String, Include> first = new LinkedHashMap<>();
        int steps = 0;
        for (String path : Parameters.items(paths)) {
            List<String> names = List.of(path.split("\\.", -1));
            Invalid.requireWithin(limits, Limit.MAX_INCLUDE_DEPTH, names.size(), Parameters.INCLUDE, "levels");
            Map<String, Include> level = first;
            Definition owner = resource;
            for (String name : names) {
                ResourceField.Relationship relationship = owner.relationship(name);
                if (relationship == null) {
                    throw Invalid.unknown(
                            Parameters.INCLUDE,
                            owner.type() + " relationship",
                            name,
                            Lists.map(owner.relationships(), ResourceField::name));
                }
                if (!level.containsKey(name)) {
                    Invalid.requireWithin(
                            limits,
                            Limit.MAX_INCLUDE_PATHS,
                            ++steps,
                            Parameters.INCLUDE,
                            "paths, with those on the way");
                }
                level = level.computeIfAbsent(name, key -> new Include(relationship, new LinkedHashMap<>())).next;
                owner = catalog.target(relationship);
            }
        }
        return first.values();
    }
}
