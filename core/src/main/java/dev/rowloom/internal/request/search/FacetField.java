package dev.rowloom.internal.request.search;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Serialization;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A field whose values a request can have counted.
 *
 * @param steps its path, in the names of requests
 * @param lists those that the path goes through, the outermost first
 * @param member the last step, which is the value or a list of values
 */
public record FacetField(List<String> steps, List<Field.Elements> lists, Field.Member member, Node value) {

    public static List<FacetField> allOf(Field.Group fields) {
        List<FacetField> all = new ArrayList<>();
        collect(fields, List.of(), List.of(), all);
        return all;
    }

    /** Returns those that a request names, each once. */
    public static List<FacetField> named(Field.Group fields, List<String> paths) {
        Map<String, FacetField> offered = new LinkedHashMap<>();
        if (!paths.isEmpty()) {
            allOf(fields).forEach(facet -> offered.put(facet.path(), facet));
        }
        Map<String, FacetField> named = new LinkedHashMap<>();
        for (int i = 0; i < paths.size(); i++) {
            String path = Invalid.stripped(paths.get(i));
            FacetField facet = offered.get(path);
            if (facet == null) {
                throw Invalid.unknown("facets[" + i + "]", "facet", path, offered.keySet());
            }
            named.put(path, facet);
        }
        return List.copyOf(named.values());
    }

    public String path() {
        return String.join(".", steps);
    }

    /** Returns one of its values as its object's JSON has it, which is the value itself unless the property changes it. */
    public Object shown(Object read, Serialization json) {
        Serialization.Place place = member.place();
        Serialization.Property property = place == null ? null : json.property(place);
        if (place == null || property == null || property.style() == Serialization.Style.PLAIN) {
            return read;
        }
        Object held = read;
        for (Field field = member.field(); field instanceof Field.Elements list; field = list.element()) {
            held = List.of(held);
        }
        Map<String, @Nullable Object> members = json.written(place, member.name(), held, null);
        Object written = members == null ? null : members.get(member.name());
        while (written instanceof List<?> list && list.size() == 1 && member.field() instanceof Field.Elements) {
            written = list.get(0);
        }
        return written == null || written.equals(json.written(read)) ? read : written;
    }

    private static void collect(
            Field.Group group, List<String> steps, List<Field.Elements> outer, List<FacetField> all) {
        for (Field.Member member : group.members()) {
            List<Field.Elements> lists = outer;
            Field field = member.field();
            while (field instanceof Field.Elements list) {
                lists = Lists.append(lists, list);
                field = list.element();
            }
            if (member.isOpen() && field instanceof Field.Group inner) {
                collect(inner, Lists.append(steps, member.name()), lists, all);
            } else if (member.isOpen() && member.is(Field.Flag.FACETABLE) && field instanceof Field.Value value) {
                all.add(new FacetField(Lists.append(steps, member.name()), lists, member, value.node()));
            }
        }
    }
}
