package dev.rowloom.internal.read;

import dev.rowloom.internal.tree.Target;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Joins a constructor and the readers of its arguments into one method handle, which the JIT compiles as if it were
 * written by hand: with no array of arguments, no boxed integer and no virtual call.
 */
final class FusedConstructor {

    /** A native image would interpret the handle, which is slower than the readers themselves. */
    private static final boolean HAS_JIT = System.getProperty("org.graalvm.nativeimage.imagecode") == null;

    /** A method handle takes 254 words of arguments, and a long takes two. */
    private static final int MOST_ARGUMENTS = 120;

    private static final Map<Class<?>, String> TYPED_READS =
            Map.of(int.class, "readInt", long.class, "readLong", BigDecimal.class, "readDecimal");

    private FusedConstructor() {}

    /** Returns a handle from a {@link Frame} to an object, or null if there can be none. */
    static @Nullable MethodHandle of(Target target, ValueReader[] fields) {
        MethodHandle create = HAS_JIT && fields.length <= MOST_ARGUMENTS ? target.constructor() : null;
        if (create == null) {
            return null;
        }
        try {
            MethodHandles.Lookup lookup = MethodHandles.lookup();

            MethodHandle[] arguments = new MethodHandle[fields.length];
            for (int i = 0; i < fields.length; i++) {
                Class<?> type = create.type().parameterType(i);
                String typed = TYPED_READS.get(type);
                MethodHandle read = typed != null
                                && fields[i] instanceof CellReader cell
                                && (cell.required() || !type.isPrimitive())
                        ? lookup.findVirtual(CellReader.class, typed, MethodType.methodType(type, Frame.class))
                        : lookup.findVirtual(
                                ValueReader.class, "read", MethodType.methodType(Object.class, Frame.class));
                arguments[i] = read.bindTo(fields[i]).asType(MethodType.methodType(type, Frame.class));
            }
            MethodHandle fed = MethodHandles.filterArguments(create, 0, arguments);
            return MethodHandles.permuteArguments(
                    fed.asType(fed.type().changeReturnType(Object.class)),
                    MethodType.methodType(Object.class, Frame.class),
                    new int[fields.length]);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The readers are in this package", e);
        }
    }
}
