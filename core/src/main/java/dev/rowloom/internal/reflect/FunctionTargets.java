package dev.rowloom.internal.reflect;

import dev.rowloom.internal.tree.Target;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Learns what a function given to {@code row(..).to(..)} makes, and the names of its components if it has them. */
public final class FunctionTargets {

    private static final ClassValue<AtomicReference<@Nullable Target>> KNOWN = new ClassValue<>() {
        @Override
        protected AtomicReference<@Nullable Target> computeValue(Class<?> type) {
            return new AtomicReference<>();
        }
    };

    private FunctionTargets() {}

    public static Target of(Serializable function, int arity) {
        AtomicReference<@Nullable Target> known = KNOWN.get(function.getClass());
        Target target = known.get();
        // One class can implement the interfaces of two arities.
        if (target == null || target.components().size() != arity) {
            target = inspect(function, arity);
            known.set(target);
        }
        return target;
    }

    private static Target inspect(Serializable function, int arity) {
        SerializedLambda lambda = serialized(function);
        List<Class<?>> unknown = Collections.nCopies(arity, Object.class);
        if (lambda == null) {
            return unnamed(Object.class, unknown);
        }
        try {
            ClassLoader loader = function.getClass().getClassLoader();
            Class<?> host = Class.forName(lambda.getImplClass().replace('/', '.'), false, loader);
            MethodType type = MethodType.fromMethodDescriptorString(lambda.getImplMethodSignature(), loader);
            boolean constructor = lambda.getImplMethodKind() == MethodHandleInfo.REF_newInvokeSpecial;
            Class<?> made = constructor ? host : type.returnType();
            if (made.isRecord() && made.getRecordComponents().length == arity && type.parameterCount() == arity) {
                Constructor<?> canonical = ClassTargets.canonicalConstructor(made);
                boolean direct = constructor
                        ? type.parameterList().equals(List.of(canonical.getParameterTypes()))
                        : lambda.getImplMethodKind() == MethodHandleInfo.REF_invokeStatic
                                && ForwardingLambda.callsOnly(host, lambda.getImplMethodName(), type, canonical);
                if (direct) {
                    // A lambda can narrow a number on its way, which the constructor alone would not.
                    boolean converts = !type.wrap()
                            .parameterList()
                            .equals(MethodType.methodType(made, canonical.getParameterTypes())
                                    .wrap()
                                    .parameterList());
                    return Target.function(
                            made,
                            ClassTargets.recordComponents(made),
                            constructor || isCompiledToLambda(canonical)
                                    ? Target.Naming.EVERYWHERE
                                    : Target.Naming.OUTSIDE_CURSORS,
                            () -> converts ? null : ClassTargets.handleOf(canonical));
                }
            }
            int count = type.parameterCount();
            return unnamed(
                    made.isPrimitive() ? Object.class : made,
                    count < arity ? unknown : type.parameterList().subList(count - arity, count));
        } catch (ReflectiveOperationException | TypeNotPresentException hidden) {
            return unnamed(Object.class, unknown);
        }
    }

    /** Tells whether javac makes a lambda of a reference to this constructor. Stored cursors know other lambdas by places. */
    private static boolean isCompiledToLambda(Constructor<?> canonical) {
        for (Class<?> type = canonical.getDeclaringClass(); type != null; type = type.getEnclosingClass()) {
            if (type.isLocalClass() || type.isAnonymousClass()) {
                return true;
            }
        }
        return canonical.isVarArgs() || Modifier.isPrivate(canonical.getModifiers());
    }

    private static Target unnamed(Class<?> made, List<Class<?>> parameters) {
        List<Target.Component> components = new ArrayList<>();
        for (Class<?> parameter : parameters) {
            components.add(
                    new Target.Component(Target.nameOfPlace(components.size()), parameter, parameter.isPrimitive()));
        }
        return Target.function(made, components, Target.Naming.NOWHERE, null);
    }

    /** A stream that is told of each replacement gets the lambda's description with no need for {@code setAccessible}. */
    private static @Nullable SerializedLambda serialized(Serializable function) {
        if (!function.getClass().isSynthetic()) {
            return null;
        }
        List<SerializedLambda> seen = new ArrayList<>();
        try (ObjectOutputStream out = new ObjectOutputStream(OutputStream.nullOutputStream()) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected @Nullable Object replaceObject(Object replacement) {
                if (replacement instanceof SerializedLambda lambda) {
                    seen.add(lambda);
                }
                return null; // so that nothing it has captured is written
            }
        }) {
            out.writeObject(function);
        } catch (IOException unserializable) {
            return null;
        }
        return seen.isEmpty() ? null : seen.get(0);
    }
}
