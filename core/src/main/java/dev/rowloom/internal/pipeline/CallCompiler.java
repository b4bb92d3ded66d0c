package dev.rowloom.internal.pipeline;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.catalog.Assumptions;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Placement;
import dev.rowloom.internal.jdbc.Binder;
import dev.rowloom.internal.jdbc.Plan;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.CallNode;
import dev.rowloom.internal.tree.Parameter;
import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Writes the call of a procedure. */
final class CallCompiler {

    private CallCompiler() {}

    static Plan plan(CallNode call, Shape shape, Engine engine) {
        if (!call.extras().hooks().isEmpty()) {
            throw new UnsupportedFeatureException(
                    "A customizer can add only plain text to the call of a procedure. Leave out a fragment with parts"
                            + " where kind() is CALL.");
        }
        List<Parameter> parameters = new ArrayList<>();
        StringJoiner markers = new StringJoiner(", ");
        for (Value argument : call.arguments()) {
            ValueType type = argument.type().stored();
            parameters.add(new Parameter(new Slot(shape.slotOf(argument), type, 0), Parameter.Form.PLAIN));
            // A parameter's declared type converts its value as a column's would.
            markers.add(engine.markerOf(type, Placement.ASSIGNED));
        }
        String name = String.join(".", Lists.map(Names.parts(call.procedure()), engine::identifier));
        return new Plan(
                engine.driver().call(name, markers.toString()),
                new Binder(parameters, engine),
                null,
                null,
                false,
                false,
                List.of(),
                null,
                false,
                List.of(),
                Plan.LongValues.NONE,
                Assumptions.NONE);
    }
}
