package dev.rowloom.internal.request;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.Selection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Applies what a projection says about requests to its fields. A path that leads nowhere is the programmer's mistake. */
final class Restrictions {

    private Restrictions() {}

    static Field apply(Note note, Field field) {
        if (note instanceof Notes.Hiding hiding) {
            Field result = field;
            for (String path : hiding.paths()) {
                result = change(result, steps(path), path, Field.Member::hide);
            }
            return result;
        }
        if (note instanceof Notes.Only only) {
            only.paths().forEach(path -> change(field, steps(path), path, member -> member));
            return narrow(field, Lists.map(only.paths(), Restrictions::steps), only.filter());
        }
        if (note instanceof Notes.Rule rule) {
            return withRule(field, steps(rule.path()), rule);
        }
        return note instanceof Notes.Secrets secrets && field instanceof Field.Group group
                ? new Field.Group(
                        group.members(),
                        group.source(),
                        group.around(),
                        group.rules(),
                        Lists.concat(group.secrets(), secrets.values()))
                : field;
    }

    static List<String> steps(String path) {
        return List.of(path.split("\\.", -1));
    }

    private static Field withRule(Field field, List<String> steps, Notes.Rule rule) {
        int last = steps.size() - 1;
        if (last > 0) {
            return change(
                    field,
                    steps.subList(0, last),
                    rule.path(),
                    member -> member.with(withRule(member.field(), steps.subList(last, last + 1), rule)));
        }
        if (List.of("and", "or", "not", "").contains(steps.get(0))) {
            throw new QueryDefinitionException(
                    "A filter rule cannot be called \"" + steps.get(0) + "\". Give it another name.");
        }
        return inside(field, rule.path(), group -> {
            Map<String, Notes.Rule> rules = new LinkedHashMap<>(group.rules());
            rules.put(steps.get(0), rule);
            return new Field.Group(group.members(), group.source(), group.around(), rules, group.secrets());
        });
    }

    private static Field narrow(Field field, List<List<String>> paths, boolean filter) {
        return inside(
                field,
                "",
                group -> group.with(Lists.map(group.members(), member -> {
                    List<List<String>> rest = paths.stream()
                            .filter(path -> path.get(0).equals(member.component()))
                            .map(path -> path.subList(1, path.size()))
                            .toList();
                    if (rest.isEmpty()) {
                        return member.restrict(!filter, filter);
                    }
                    return rest.contains(List.of()) ? member : member.with(narrow(member.field(), rest, filter));
                })));
    }

    private static Field change(Field field, List<String> steps, String path, UnaryOperator<Field.Member> change) {
        return inside(field, path, group -> {
            List<String> components = Lists.map(group.members(), Field.Member::component);
            int index = components.indexOf(steps.get(0));
            if (index < 0) {
                throw new QueryDefinitionException("The projection has no field \"" + path + "\". At \"" + steps.get(0)
                        + "\", use one of: " + String.join(", ", components) + ".");
            }
            Field.Member member = group.members().get(index);
            Field.Member changed = steps.size() == 1
                    ? change.apply(member)
                    : member.with(change(member.field(), steps.subList(1, steps.size()), path, change));
            return group.with(Lists.replace(group.members(), index, changed));
        });
    }

    private static Field inside(Field field, String path, UnaryOperator<Field.Group> change) {
        if (field instanceof Field.Elements list) {
            return new Field.Elements(list.query(), inside(list.element(), path, change), list.around(), list.guards());
        }
        if (field instanceof Field.Opaque opaque
                && opaque.selection() instanceof Selection.Composite object
                && object.target().named()) {
            // Its names are Java's own, and only this connection's naming hides them all.
            return new Field.Opaque(object, Lists.map(opaque.sources(), source -> inside(source, path, change)));
        }
        if (!(field instanceof Field.Group group)) {
            throw new QueryDefinitionException(
                    "The path \"" + path + "\" goes into something that has no named fields."
                            + " An object has them if it is made by into(..), fields(), or to(..) and a record's constructor, with no map(..).");
        }
        return change.apply(group);
    }
}
