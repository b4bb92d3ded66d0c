package dev.rowloom.internal.request.search;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Serialization;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A field whose values a request can have counted.
 *
 * @param steps its path, in the names of requests
 * @param lists those that the path goes through, the outermost first
 * @param owner the object that has the last step
 * @param member the last step, which is the value or a list of values
 */
public record FacetField(
        List<String> steps, List<Field.Elements> lists, Field.Group owner, Field.Member member, Node value) {

    /** Returns those that a request names, each once. */
    public static List<FacetField> named(Field.Group fields, List<String> paths) {
        Map<String, FacetField> offered = new LinkedHashMap<>();
        if (!paths.isEmpty()) {
            collect(fields, List.of(), List.of(), facet -> offered.put(facet.path(), facet));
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
        return Objects.requireNonNullElse(new ShownValues(json, owner, member).formatted(read), read);
    }

    private static void collect(
            Field.Group group, List<String> steps, List<Field.Elements> outer, Consumer<FacetField> all) {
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
                all.accept(new FacetField(Lists.append(steps, member.name()), lists, group, member, value.node()));
            }
        }
    }
}
