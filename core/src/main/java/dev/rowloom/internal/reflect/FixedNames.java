package dev.rowloom.internal.reflect;

import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;

/** Tells a table class whose name is written out from one that computes it, as from the current tenant's schema. */
public final class FixedNames {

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
        if (file == null || code == null) {
            return false;
        }
        Instruction step = Instruction.at(code.bytes(), 0);
        while (step != null && givesConstant(step, file)) {
            step = Instruction.at(code.bytes(), step.next().get(0));
        }
        return step != null
                && step.kind() == Instruction.Kind.CALL_SPECIAL
                && file.member(step.operand()).owner().equals("dev/rowloom/table/Table");
    }

    /** The only variable so far is {@code this}. A lambda that captures nothing is a call with no owner and no argument. */
    private static boolean givesConstant(Instruction step, ClassFile file) {
        return switch (step.kind()) {
            case LOAD -> true;
            case OTHER -> step.pops() == 0 && step.pushes() > 0;
            case CALL_STATIC ->
                file.member(step.operand()).owner().isEmpty()
                        && file.member(step.operand()).argumentSize() == 0;
            default -> false;
        };
    }
}
