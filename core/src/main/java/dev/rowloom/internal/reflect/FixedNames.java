package dev.rowloom.internal.reflect;

import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;

/** Tells a table class whose name is written out from one that computes it, as from the current tenant's schema. */
public final class FixedNames {

    private static final byte ALOAD_0 = 0x2a;
    private static final byte LDC = 0x12;
    private static final byte LDC_W = 0x13;
    private static final byte INVOKEDYNAMIC = (byte) 0xba;
    private static final byte INVOKESPECIAL = (byte) 0xb7;

    private static final ClassValue<Boolean> KNOWN = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return inspect(type);
        }
    };

    private FixedNames() {}

    /** Tells whether every instance of a class passes the same constants to the constructor of {@code Table}. */
    public static boolean areIn(Class<?> table) {
        return KNOWN.get(table);
    }

    private static boolean inspect(Class<?> type) {
        Constructor<?>[] constructors = type.getDeclaredConstructors();
        if (!Modifier.isFinal(type.getModifiers()) || constructors.length != 1) {
            return false;
        }
        ClassFile file = ClassFile.of(type);
        ClassFile.Code code = file == null ? null : file.code("<init>", "()V");
        if (file == null || code == null || code.bytes().get() != ALOAD_0) {
            return false;
        }
        ByteBuffer bytes = code.bytes();
        byte opcode = bytes.get();
        while (opcode == LDC || opcode == LDC_W) {
            opcode = bytes.position(bytes.position() + (opcode == LDC ? 1 : 2)).get();
        }
        // The one call that may come between makes the factory.
        return opcode == INVOKEDYNAMIC
                && bytes.position(bytes.position() + 4).get() == INVOKESPECIAL
                && file.constant(Short.toUnsignedInt(bytes.getShort())).startsWith("dev/rowloom/table/Table<init>");
    }
}
