package dev.rowloom.internal.read;

import dev.rowloom.internal.tree.Reading;
import dev.rowloom.internal.tree.Target;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a record, a class or a map from its fields. */
final class ObjectReader implements ValueReader {

    private final Target target;
    private final String path;
    private final ValueReader[] fields;
    private final boolean[] nonNull;
    private final int functionSlot;
    private final int number;

    /** @param number which of the frame's argument arrays is this object's */
    ObjectReader(Reading.Assembled object, String path, List<ValueReader> fields, int number) {
        this.target = object.target();
        this.path = path;
        this.fields = fields.toArray(new ValueReader[0]);
        this.functionSlot = object.functionSlot();
        this.number = number;
        this.nonNull = new boolean[this.fields.length];
        for (int i = 0; i < nonNull.length; i++) {
            nonNull[i] = target.components().get(i).nonNull();
        }
    }

    @Override
    public @Nullable Object read(Frame frame) {
        @Nullable Object[] values = frame.arguments[number];
        for (int i = 0; i < fields.length; i++) {
            values[i] = fields[i].read(frame);
            if (values[i] == null && nonNull[i]) {
                throw frame.failure(
                        target.path(path, i), "its function gave null, which the component does not allow.", null);
            }
        }
        try {
            return switch (target.style()) {
                case FUNCTION -> Constructors.call(frame.slots[functionSlot], values);
                case FACTORY -> target.factory().create(values);
                case MAP -> map(values);
            };
        } catch (Error e) {
            throw e;
        } catch (Throwable e) {
            throw frame.threw(path, "making a " + target.type().getSimpleName(), e);
        }
    }

    private Object map(@Nullable Object[] values) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>(values.length * 2);
        for (int i = 0; i < values.length; i++) {
            map.put(target.components().get(i).name(), values[i]);
        }
        return Collections.<String, @Nullable Object>unmodifiableMap(map);
    }
}
