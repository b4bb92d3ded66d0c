package dev.rowloom.internal.read;

import dev.rowloom.internal.tree.Reading;
import dev.rowloom.internal.tree.Target;
import java.lang.invoke.MethodHandle;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes a record, a class or a map from its fields. */
final class ObjectReader implements ValueReader {

    /** Fusing takes about as long as reading so many, and most shapes of requests never read as many. */
    private static final int READS_BEFORE_FUSING = 2_000;

    private final Target target;
    private final String path;
    private final ValueReader[] fields;
    private final int functionSlot;
    private final int number;

    // Threads may race on these two, which only makes one fuse late or twice.
    private int reads;
    private @Nullable MethodHandle fused;

    /** @param number which of the frame's argument arrays is this object's */
    ObjectReader(Reading.Assembled object, String path, List<ValueReader> fields, int number) {
        this.target = object.target();
        this.path = path;
        this.fields = fields.toArray(new ValueReader[0]);
        this.functionSlot = object.functionSlot();
        this.number = number;
    }

    @Override
    public @Nullable Object read(Frame frame) {
        MethodHandle direct = fused;
        try {
            return direct != null ? (Object) direct.invokeExact(frame) : assemble(frame);
        } catch (Error e) {
            throw e;
        } catch (Throwable e) {
            throw frame.threw(path, "making a " + target.type().getSimpleName(), e);
        }
    }

    private @Nullable Object assemble(Frame frame) throws Throwable {
        if (reads < READS_BEFORE_FUSING && ++reads == READS_BEFORE_FUSING) {
            fused = FusedConstructor.of(target, fields);
        }
        @Nullable Object[] values = frame.arguments(number, fields.length);
        for (int i = 0; i < fields.length; i++) {
            values[i] = fields[i].read(frame);
        }
        return switch (target.style()) {
            case FUNCTION -> Constructors.call(frame.slots[functionSlot], values);
            case FACTORY -> target.factory().create(values);
            case MAP -> functionSlot == Reading.NO_SLOT ? map(values) : presented(map(values), frame);
        };
    }

    @SuppressWarnings("unchecked") // the slot holds a presenter's function
    private Object presented(Object map, Frame frame) {
        return ((Function<Object, Object>) frame.slots[functionSlot]).apply(map);
    }

    private Object map(@Nullable Object[] values) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>(values.length * 2);
        for (int i = 0; i < values.length; i++) {
            map.put(target.components().get(i).name(), values[i]);
        }
        return Collections.<String, @Nullable Object>unmodifiableMap(map);
    }
}
