package dev.rowloom.internal.build;

import dev.rowloom.dynamic.FieldNaming;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.FieldTrees;
import dev.rowloom.internal.request.Pick;
import dev.rowloom.internal.request.Picked;
import dev.rowloom.internal.request.Secrets;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.Requirements;
import dev.rowloom.internal.tree.Selection;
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
            Projection<?> projection, Map<String, ?> picked, String[] mandatory, FieldNaming naming) {
        return pick(projection, fields -> Pick.ofMap(fields, picked, "fields"), mandatory, naming);
    }

    public static Fields byPaths(
            Projection<?> projection, Collection<String> paths, String[] mandatory, FieldNaming naming) {
        return pick(projection, fields -> Pick.ofPaths(fields, paths, "fields"), mandatory, naming);
    }

    private static Fields pick(
            Projection<?> projection, Function<Field.Group, Pick> reader, String[] mandatory, FieldNaming naming) {
        Selection whole = Parts.selection(projection);
        Field.Group fields = FieldTrees.root(whole, naming);
        Pick pick = reader.apply(fields);
        for (String path : mandatory) {
            pick.addMandatory(fields, path);
        }
        Picked picked = Picked.of(fields, pick, "fields");
        Note secrets = Secrets.of(fields).asNote();
        // A required list narrows the rows whether or not it is picked.
        Note required = new Note.Requirement(Requirements.of(whole));
        Selection.Composite object = picked.object();
        return new NamedFields(
                Lists.map(object.target().components(), Target.Component::name),
                object.fields(),
                object.rowOf(),
                read -> new Selection.Noted(new Selection.Noted(picked.around().apply(read), secrets), required));
    }
}
