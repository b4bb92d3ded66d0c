package dev.rowloom.spring.internal.aot;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;

/** Reads from a class file which classes its code may hand to Rowloom. */
final class ClassUses extends ClassVisitor {

    private static final String ROWLOOM = "dev/rowloom/";

    private final Set<String> types = new TreeSet<>();
    private boolean callsRowloom;
    private boolean hasProjectionFunction;

    private ClassUses() {
        super(SpringAsmInfo.ASM_VERSION);
    }

    static ClassUses of(Class<?> type) {
        ClassUses uses = new ClassUses();
        try {
            byte[] file = new ClassPathResource(ClassUtils.getClassFileName(type), type).getContentAsByteArray();
            new ClassReader(file).accept(uses, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        } catch (IOException e) {
            throw new UncheckedIOException("Could not read the class file of " + type.getName(), e);
        }
        return uses;
    }

    /** Returns the classes that it names in literals or makes in projections, if it calls Rowloom at all. */
    Set<String> types() {
        return callsRowloom ? types : Set.of();
    }

    /** Tells whether it has a function for {@code row(..).to(..)}, which Rowloom serializes to learn what it makes. */
    boolean hasProjectionFunction() {
        return hasProjectionFunction;
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String name, String descriptor, @Nullable String signature, String @Nullable [] exceptions) {
        return new MethodVisitor(api) {
            @Override
            public void visitMethodInsn(int opcode, String owner, String method, String type, boolean onInterface) {
                // A method that a table class inherits has that class for its owner.
                callsRowloom |= owner.startsWith(ROWLOOM) || type.contains(ROWLOOM);
            }

            @Override
            public void visitLdcInsn(Object constant) {
                if (constant instanceof Type literal) {
                    add(literal);
                }
            }

            @Override
            public void visitInvokeDynamicInsn(String method, String type, Handle factory, Object... arguments) {
                if (Type.getReturnType(type).getInternalName().startsWith(ROWLOOM + "projection/Constructor")
                        && arguments[1] instanceof Handle function) {
                    hasProjectionFunction = true;
                    types.add(function.getOwner());
                    add(Type.getReturnType(function.getDesc()));
                }
            }
        };
    }

    private void add(Type type) {
        if (type.getSort() == Type.OBJECT) {
            types.add(type.getInternalName());
        }
    }
}
