package dev.rowloom.internal.request;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.type.Kind;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Applies what a projection says about requests to its fields. A path that leads nowhere is the programmer's mistake. */
final class Restrictions {

    /** The flags that allow something, which both queries of a set operation must have. */
    private static final Set<Field.Flag> GRANTS =
            EnumSet.of(Field.Flag.REVEALED, Field.Flag.SEARCHABLE, Field.Flag.FACETABLE);

    private Restrictions() {}

    static Field apply(Note note, Field field) {
        if (note instanceof Notes.Hiding hiding) {
            return flagged(field, hiding.paths(), Field.Flag.HIDDEN);
        }
        if (note instanceof Notes.Revealing revealing) {
            return flagged(field, revealing.paths(), Field.Flag.REVEALED);
        }
        if (note instanceof Notes.Searchable searchable) {
            return flagged(field, searchable.paths(), Field.Flag.SEARCHABLE);
        }
        if (note instanceof Notes.Facetable facetable) {
            return flagged(field, facetable.paths(), Field.Flag.FACETABLE);
        }
        if (note instanceof Notes.Only only) {
            only.paths().forEach(path -> change(field, steps(path), path, member -> member));
            return narrow(
                    field,
                    Lists.map(only.paths(), Restrictions::steps),
                    only.filter() ? Field.Flag.NO_FILTER : Field.Flag.NO_SORT);
        }
        if (note instanceof Notes.Writable writable) {
            Field named = flagged(field, writable.paths(), Field.Flag.WRITABLE);
            return narrow(named, Lists.map(writable.paths(), Restrictions::steps), Field.Flag.NO_WRITE);
        }
        return note instanceof Notes.Rule rule ? withRule(field, steps(rule.path()), rule) : field;
    }

    /** Returns the fields of a set operation's first query, with the limits of the same fields in another. */
    static Field ofBoth(Field field, Field other) {
        if (field instanceof Field.Opaque opaque && other instanceof Field.Opaque second) {
            return new Field.Opaque(
                    opaque.selection(),
                    List.of(ofBoth(opaque.sources().get(0), second.sources().get(0))));
        }
        if (!(field instanceof Field.Group group && other instanceof Field.Group second)) {
            return field;
        }
        return group.with(Lists.map(
                group.members(),
                member -> second.members().stream()
                        .filter(twin -> twin.component().equals(member.component()))
                        .findFirst()
                        .map(twin -> ofBoth(member, twin))
                        .orElse(member)));
    }

    private static Field.Member ofBoth(Field.Member member, Field.Member twin) {
        Set<Field.Flag> flags = EnumSet.noneOf(Field.Flag.class);
        flags.addAll(member.flags());
        flags.addAll(twin.flags());
        flags.removeIf(flag -> GRANTS.contains(flag) && member.is(flag) != twin.is(flag));
        return member.with(flags).with(ofBoth(member.field(), twin.field()));
    }

    private static Field flagged(Field field, List<String> paths, Field.Flag flag) {
        Field result = field;
        for (String path : paths) {
            result = change(result, steps(path), path, member -> {
                requireSuited(member.field(), flag, path);
                return member.plus(flag);
            });
        }
        return result;
    }

    private static void requireSuited(Field field, Field.Flag flag, String path) {
        if (field instanceof Field.Elements || field instanceof Field.SealedList) {
            requireSuited(field.parts().get(0), flag, path);
        } else if (flag == Field.Flag.SEARCHABLE
                && !(field instanceof Field.Value value && isSearchable(value.node()))) {
            throw new QueryDefinitionException(
                    "searchableBy(..) cannot take \"" + path + "\". Name a text, a whole number or a UUID,"
                            + " with no adapter, map(..) or window function, or a list of those. For anything else use withTextSearch(..).");
        } else if (flag == Field.Flag.FACETABLE
                && !(field instanceof Field.Value value
                        && value.node().type().kind().isScalar())) {
            throw new QueryDefinitionException("facetableBy(..) cannot take \"" + path
                    + "\". Name a value or a list of values," + " and no object, JSON, array or map(..).");
        }
    }

    private static boolean isSearchable(Node value) {
        Kind kind = value.type().kind();
        return (kind == Kind.STRING || kind == Kind.UUID || kind.isInteger())
                && value.type().adapter() == null
                && !Nodes.hasWindow(value);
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
            return new Field.Group(group.members(), group.source(), group.around(), rules);
        });
    }

    private static Field narrow(Field field, List<List<String>> paths, Field.Flag barred) {
        return inside(
                field,
                "",
                group -> group.with(Lists.map(group.members(), member -> {
                    List<List<String>> rest = paths.stream()
                            .filter(path -> path.get(0).equals(member.component()))
                            .map(path -> path.subList(1, path.size()))
                            .toList();
                    if (rest.isEmpty()) {
                        return member.plus(barred);
                    }
                    return rest.contains(List.of()) ? member : member.with(narrow(member.field(), rest, barred));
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
            return list.with(inside(list.element(), path, change));
        }
        if (field instanceof Field.SealedList list) {
            return new Field.SealedList(list.selection(), inside(list.element(), path, change));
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
