package dev.rowloom.internal.resource.read;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.FieldKind;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Which fields of each type a request returns, and which it must read. */
public final class Fieldsets {

    private final Map<String, List<String>> named = new HashMap<>();
    private final Map<String, Set<String>> followed = new HashMap<>();
    private final Map<String, List<ResourceField>> shown = new HashMap<>();

    Fieldsets(ResourceRegistry catalog, Definition primary, Map<String, String> lists, Collection<Include> includes) {
        lists.forEach((type, list) -> named.put(type, checked(catalog, type, Parameters.items(list))));
        follow(primary.type(), includes);
        for (String type : followed.keySet()) {
            List<String> names = named.get(type);
            shown.put(
                    type,
                    catalog.get(type).fields().values().stream()
                            .filter(field -> names == null ? field.access().byDefault() : names.contains(field.name()))
                            .toList());
        }
    }

    /** Returns the fields to return, for a type that the request reaches. */
    public List<ResourceField> shown(String type) {
        return Objects.requireNonNull(shown.get(type));
    }

    /** Returns those that an object's own row gives. An include needs its linkage even if a fieldset leaves that out. */
    List<ResourceField> read(Definition resource) {
        Set<String> included = Objects.requireNonNull(followed.get(resource.type()));
        return resource.fields().values().stream()
                .filter(field -> field.kind() != FieldKind.TO_MANY
                        && (included.contains(field.name())
                                || shown(resource.type()).contains(field)))
                .toList();
    }

    private void follow(String type, Collection<Include> includes) {
        Set<String> names = followed.computeIfAbsent(type, key -> new HashSet<>());
        for (Include include : includes) {
            names.add(include.relationship().name());
            follow(include.relationship().target(), include.next().values());
        }
    }

    private static List<String> checked(ResourceRegistry catalog, String type, List<String> names) {
        String parameter = Parameters.shown("fields[" + type + "]");
        Definition resource = catalog.find(type);
        if (resource == null) {
            throw Invalid.unknown(parameter, "type", type, Lists.map(catalog.all(), Definition::type));
        }
        List<String> choices = resource.namesOf(field -> !field.access().hidden());
        for (String name : names) {
            // The id is no field and always comes, but many clients ask for it.
            if (!choices.contains(name) && !name.equals(Definition.ID)) {
                throw Invalid.unknown(parameter, "field", name, choices);
            }
        }
        return names;
    }
}
