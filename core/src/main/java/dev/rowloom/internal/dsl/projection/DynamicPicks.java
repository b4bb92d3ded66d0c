package dev.rowloom.internal.dsl.projection;

import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.FieldTrees;
import dev.rowloom.internal.request.Notes;
import dev.rowloom.internal.request.Pick;
import dev.rowloom.internal.request.PickedSelection;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.Requirements;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Projection;
import java.util.Collection;
import java.util.Map;
import java.util.function.Function;

/** Picks from a projection. */
public final class DynamicPicks {

    private DynamicPicks() {}

    public static Fields byMap(
            Projection<?> projection, Map<String, ?> picked, String[] mandatory, Serialization json) {
        return pick(projection, fields -> Pick.ofMap(fields, picked, "fields"), mandatory, json);
    }

    public static Fields byPaths(
            Projection<?> projection, Collection<String> paths, String[] mandatory, Serialization json) {
        boolean all = paths.isEmpty() && mandatory.length == 0;
        return pick(projection, fields -> all ? Pick.all() : Pick.ofPaths(fields, paths, "fields"), mandatory, json);
    }

    private static Fields pick(
            Projection<?> projection, Function<Field.Group, Pick> reader, String[] mandatory, Serialization json) {
        Selection whole = Unwrap.selection(projection);
        Field.Group fields = FieldTrees.root(whole, json);
        Pick pick = reader.apply(fields);
        for (String path : mandatory) {
            pick.addMandatory(fields, path);
        }
        PickedSelection picked = PickedSelection.of(fields, pick);
        Note source = new Notes.PickedFrom(whole);
        // A required list narrows the rows whether or not it is picked.
        Note required = new Note.Requirement(Requirements.of(whole));
        Selection.Composite object = picked.object();
        return new NamedFields(
                Lists.map(object.target().components(), Target.Component::name),
                object.fields(),
                object.function(),
                object.rowOf(),
                read -> new Selection.Noted(new Selection.Noted(picked.around().apply(read), source), required));
    }
}
