package dev.rowloom.internal.request;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Enclosing;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.PartOfRow;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.tree.Target;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds the fields that a projection shows. */
public final class FieldTrees {
    private static final String LONE_NAME = "result";

    /**
     * Where a part of a projection stands.
     *
     * @param guards values that are null where an object around it is, which planning works out
     * @param exists whether an object here needs no guard of its own
     * @param holder the component that it feeds
     */
    private record Site(List<Node> guards, boolean exists, Serialization.@Nullable Place holder) {
        static final Site ROOT = new Site(List.of(), true, null);

        Site inside(Enclosing.Level object) {
            int last = guards.size() - 1;
            return new Site(
                    last >= 0 && guards.get(last) instanceof Enclosing outer
                            ? Lists.replace(guards, last, new Enclosing(Lists.append(outer.objects(), object)))
                            : Lists.append(guards, new Enclosing(List.of(object))),
                    true,
                    holder);
        }

        /** A part of a row is null wherever the parts around it are. */
        Site inside(PartOfRow part) {
            List<Node> others = guards.stream()
                    .filter(guard ->
                            !(guard instanceof PartOfRow outer && outer.row().equals(part.row())))
                    .toList();
            return new Site(Lists.append(others, part), true, holder);
        }

        Site existing(boolean always) {
            return new Site(guards, always, holder);
        }

        Site element() {
            return new Site(List.of(), true, holder);
        }
    }

    private final Serialization json;
    private boolean hasMask;

    private FieldTrees(Serialization json) {
        this.json = json;
    }

    public static Field of(Selection selection, Serialization json) {
        FieldTrees trees = new FieldTrees(json);
        Field field = trees.field(selection, Site.ROOT);
        return trees.hasMask ? Masks.closed(field, false) : field;
    }

    /** Returns the fields of a result, which is an object with names or one expression. */
    public static Field.Group root(Selection selection, Serialization json) {
        Field field = of(selection, json);
        if (field instanceof Field.Value) {
            return root(new Selection.Composite(Target.map(List.of(LONE_NAME)), null, List.of(selection), null), json);
        }
        if (!(field instanceof Field.Group group)) {
            throw new QueryDefinitionException(
                    "A request cannot name the fields of this projection. Make it with into(..),"
                            + " fields(), or to(..) and a record's constructor, with no map(..) or custom serializer on the whole,"
                            + " and with a field that the response shows.");
        }
        return group;
    }

    private Field field(Selection selection, Site site) {
        if (selection instanceof Selection.Leaf leaf) {
            return leaf(leaf, site);
        }
        if (selection instanceof Selection.Composite object) {
            return object(object, site.exists ? site : site.inside(Enclosing.Level.of(object)));
        }
        if (selection instanceof Selection.DerivedRow row) {
            return field(DerivedRows.spelledOut(row), site.existing(true));
        }
        Selection inner = selection.parts().get(0);
        if (selection instanceof Selection.Noted noted) {
            if (noted.note() instanceof DerivedRows.ListColumn list) {
                return new Field.SealedList(inner, field(list.element(), site.element()));
            }
            return noted.note() instanceof Notes.OtherArm arm
                    ? Restrictions.ofBoth(field(inner, site), field(arm.selection(), site.element()))
                    : Restrictions.apply(noted.note(), field(inner, site));
        }
        if (selection instanceof Selection.IfFlagged flagged) {
            return within(
                    field(inner, flagged.flag() instanceof PartOfRow part ? site.inside(part) : site.existing(true)),
                    read -> new Selection.IfFlagged(read, flagged.flag()));
        }
        if (selection instanceof Selection.IfMatched row) {
            return within(
                    field(inner, site.inside(Enclosing.Level.of(row))),
                    read -> new Selection.IfMatched(read, row.row(), row.required()));
        }
        Field field = field(inner, site.existing(false));
        return switch (((Selection.Wrapped) selection).step()) {
            case MAP -> new Field.Opaque(selection, List.of(field));
            case TO_OPTIONAL -> field;
            case REQUIRE -> within(field, read -> new Selection.Wrapped(read, Selection.Wrapped.Step.REQUIRE, null));
        };
    }

    private Field leaf(Selection.Leaf leaf, Site site) {
        if (leaf.node() instanceof NestedList list) {
            return new Field.Elements(
                    list.query(),
                    field(list.query().selection(), site.element()),
                    UnaryOperator.identity(),
                    site.guards);
        }
        Node shown = leaf.node();
        for (Node guard : site.guards) {
            shown = Operation.of(Operator.UNLESS_NULL, shown.type(), guard, shown);
        }
        return new Field.Value(leaf, shown);
    }

    private Field object(Selection.Composite object, Site site) {
        Target target = object.target();
        List<Field.Member> members = new ArrayList<>();
        boolean showsAny = target.style() == Target.Style.MAP;
        for (int i = 0; i < object.fields().size(); i++) {
            if (!target.components().get(i).name().startsWith(PickedSelection.UNSHOWN)) {
                Field.Member member = member(object, i, site);
                members.add(member);
                showsAny |= member.isShown();
                hasMask |= member.isMasked();
            }
        }
        Field.Group group = new Field.Group(members, object, UnaryOperator.identity(), Map.of());
        // A mapper that shows no component writes the object in some way of its own.
        return target.named() && showsAny ? group : new Field.Opaque(object, List.of(group));
    }

    private Field.Member member(Selection.Composite object, int index, Site site) {
        Target target = object.target();
        Selection part = object.fields().get(index);
        String component = target.components().get(index).name();
        boolean isMap = target.style() == Target.Style.MAP;
        Set<Field.Flag> flags = EnumSet.noneOf(Field.Flag.class);
        Serialization.Place place = target.named() && (!isMap || site.holder != null)
                ? Serialization.Place.within(site.holder, target.type(), component)
                : null;
        if (part instanceof Selection.Noted noted && noted.note() instanceof Notes.Access kept) {
            flags.addAll(kept.flags());
            place = kept.place() == null ? place : kept.place();
        }
        Field field = field(part, new Site(site.guards, false, place));
        Serialization.Property property = place == null ? null : json.property(place);
        if (place != null) {
            Masks.addFlags(flags, target, index, property, field);
        }
        if (Masks.isDisguised(field, json)) {
            flags.add(Field.Flag.DISGUISED);
        }
        // SQL computes a window after where.
        if (field instanceof Field.Value value && !(value.node() instanceof Column) && Nodes.hasWindow(value.node())) {
            flags.add(Field.Flag.NO_FILTER);
        }
        return new Field.Member(
                property == null || isMap ? component : property.name(), component, place, part, field, flags);
    }

    private static Field within(Field field, UnaryOperator<Selection> around) {
        if (field instanceof Field.Value value) {
            return new Field.Value(around.apply(value.selection()), value.node());
        }
        if (field instanceof Field.Opaque opaque) {
            return new Field.Opaque(around.apply(opaque.selection()), opaque.sources());
        }
        if (field instanceof Field.Elements list) {
            return new Field.Elements(
                    list.query(),
                    list.element(),
                    read -> around.apply(list.around().apply(read)),
                    list.guards());
        }
        if (field instanceof Field.Group group) {
            return new Field.Group(
                    group.members(),
                    group.source(),
                    read -> around.apply(group.around().apply(read)),
                    group.rules());
        }
        Field.SealedList list = (Field.SealedList) field;
        return new Field.SealedList(around.apply(list.selection()), list.element());
    }
}
