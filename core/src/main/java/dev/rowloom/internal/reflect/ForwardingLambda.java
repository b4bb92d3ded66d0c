package dev.rowloom.internal.reflect;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;

/**
 * Knows {@code (a, b) -> new Name(a, b)}, which is also what the compiler makes of some references. Only its code tells it from a
 * lambda that passes the arguments in another order, or changes them, for which the components' names would be wrong.
 */
final class ForwardingLambda {

    private static final int NEW = 0xbb;
    private static final int DUP = 0x59;
    private static final int ILOAD = 0x15;
    private static final int ALOAD = 0x19;
    private static final int ILOAD_0 = 0x1a;
    private static final int ALOAD_3 = 0x2d;
    private static final int CHECKCAST = 0xc0;
    private static final int INVOKEVIRTUAL = 0xb6;
    private static final int INVOKESPECIAL = 0xb7;
    private static final int INVOKESTATIC = 0xb8;
    private static final int ARETURN = 0xb0;
    private static final int FIRST_WIDENING = 0x85;
    private static final int LAST_WIDENING = 0x8a;
    private static final Pattern BOXING = Pattern.compile(
            "java/lang/(Integer|Long|Double|Float|Short|Byte|Character|Boolean)([a-z]+Value\\(\\)|valueOf\\([A-Z]\\)).*");

    private ForwardingLambda() {}

    /** Tells whether a static method only passes its arguments, in order, to the constructor. */
    static boolean callsOnly(Class<?> host, String method, MethodType type, Constructor<?> constructor) {
        ClassFile file = ClassFile.of(host);
        ClassFile.Code code = file == null ? null : file.code(method, type.toMethodDescriptorString());
        if (file == null || code == null) {
            return false;
        }
        ByteBuffer bytes = code.bytes();
        if (bytes.remaining() < 4 || next(bytes) != NEW || constant(bytes, file).isEmpty() || next(bytes) != DUP) {
            return false;
        }
        int slot = 0;
        for (Class<?> parameter : type.parameterList()) {
            if (loadedSlot(bytes) != slot) {
                return false;
            }
            slot += parameter == long.class || parameter == double.class ? 2 : 1;
            skipConversions(bytes, file);
        }
        String expected = constructor.getDeclaringClass().getName().replace('.', '/') + "<init>"
                + MethodType.methodType(void.class, constructor.getParameterTypes())
                        .toMethodDescriptorString();
        return next(bytes) == INVOKESPECIAL && constant(bytes, file).equals(expected) && next(bytes) == ARETURN;
    }

    private static int loadedSlot(ByteBuffer bytes) {
        int opcode = next(bytes);
        if (opcode >= ILOAD && opcode <= ALOAD) {
            return next(bytes);
        }
        return opcode >= ILOAD_0 && opcode <= ALOAD_3 ? (opcode - ILOAD_0) % 4 : -1;
    }

    private static void skipConversions(ByteBuffer bytes, ClassFile file) {
        boolean converts = true;
        while (converts) {
            bytes.mark();
            int opcode = next(bytes);
            converts = switch (opcode) {
                case CHECKCAST -> !constant(bytes, file).isEmpty();
                case INVOKEVIRTUAL, INVOKESTATIC ->
                    BOXING.matcher(constant(bytes, file)).matches();
                default -> opcode >= FIRST_WIDENING && opcode <= LAST_WIDENING;
            };
        }
        bytes.reset();
    }

    private static int next(ByteBuffer bytes) {
        return Byte.toUnsignedInt(bytes.get());
    }

    private static String constant(ByteBuffer bytes, ClassFile file) {
        return file.constant(Short.toUnsignedInt(bytes.getShort()));
    }
}
