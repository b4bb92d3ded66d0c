package dev.rowloom.internal.plan.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Result;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Target;
import java.lang.invoke.MethodType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Refuses a field that cannot feed its component. */
final class ComponentChecks {

    private ComponentChecks() {}

    static Selection unwrap(Selection selection) {
        return selection instanceof Selection.Wrapped wrapped ? unwrap(wrapped.inner()) : selection;
    }

    static void requireFit(Target target, int index, String path, Selection field, Result value) {
        Target.Component component = target.components().get(index);
        String subject = "The field \"" + path + "\" of " + target.type().getSimpleName();
        if (value.optional() && component.nonNull()) {
            boolean primitive = component.type().isPrimitive();
            String source = unwrap(field) instanceof Selection.Leaf
                    ? "its value is optional, by its declaration or an outer join"
                    : "its object can be absent";
            throw new QueryDefinitionException(
                    subject + " is " + (primitive ? "a primitive " + component.type() : "marked non-null")
                            + ", but " + source
                            + ". If it is never null, say so with asRequired(). Otherwise make the component "
                            + (primitive ? "a boxed type" : "@Nullable") + ", or an Optional fed by toOptional().");
        }
        // The compiler checks a constructor reference, but not a match by name.
        if (target.style() == Target.Style.FACTORY
                && !(fits(component.type(), value.type()) && fits(component.element(), value.element()))) {
            throw new QueryDefinitionException(
                    subject + " is of type " + nameOf(component.type(), component.element()) + ", but is fed "
                            + nameOf(value.type(), value.element())
                            + ". Change the component, or convert the value with with(\""
                            + component.name() + "\", column.map(..)).");
        }
    }

    private static boolean fits(Class<?> wanted, Class<?> given) {
        return given == Object.class
                || (wanted == Set.class && given == List.class)
                || MethodType.methodType(wanted).wrap().returnType().isAssignableFrom(given);
    }

    private static String nameOf(Class<?> type, Class<?> element) {
        return type.getSimpleName() + (element == Object.class ? "" : "<" + element.getSimpleName() + ">");
    }

    /** Refuses columns that each feed the component named after another of them, which the compiler cannot see. */
    static void requireNotCrossed(Selection.Composite object, String path) {
        Target target = object.target();
        if (target.style() != Target.Style.FUNCTION || !target.named()) {
            return;
        }
        Map<String, String> fedBy = new HashMap<>();
        for (int i = 0; i < object.fields().size(); i++) {
            Column column = columnOf(object.fields().get(i));
            if (column != null) {
                fedBy.put(target.components().get(i).name(), Names.camelCase(column.name()));
            }
        }
        for (int i = 0; i < object.fields().size(); i++) {
            String component = target.components().get(i).name();
            String column = fedBy.get(component);
            if (column != null && !column.equals(component) && leadsBack(fedBy, column, component)) {
                throw new QueryDefinitionException(
                        "The columns of " + target.type().getSimpleName() + " are crossed: "
                                + column + " feeds \"" + target.path(path, i) + "\", and " + fedBy.get(column)
                                + " feeds \"" + column
                                + "\". Put them in the order of the components. If it is meant, add map(value -> value) to one.");
            }
        }
    }

    private static boolean leadsBack(Map<String, String> fedBy, String from, String start) {
        String name = from;
        for (int step = 0; step < fedBy.size() && name != null; step++) {
            name = fedBy.get(name);
            if (start.equals(name)) {
                return true;
            }
        }
        return false;
    }

    private static @Nullable Column columnOf(Selection field) {
        if (field instanceof Selection.Wrapped wrapped) {
            return wrapped.step() == Selection.Wrapped.Step.MAP ? null : columnOf(wrapped.inner());
        }
        return field instanceof Selection.Leaf leaf && Marked.unwrap(leaf.node()) instanceof Column column
                ? column
                : null;
    }
}
