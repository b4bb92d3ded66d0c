package dev.rowloom.internal.reflect;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedTypeVariable;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** Reads JSpecify's verdict on a parameter. */
final class NullMarks {

    private NullMarks() {}

    /** Tells whether a parameter is primitive, {@code @NonNull}, or unannotated in {@code @NullMarked} code. */
    static boolean isNonNull(Executable owner, int index) {
        java.lang.reflect.Parameter parameter = owner.getParameters()[index];
        if (parameter.getType().isPrimitive()) {
            return true;
        }
        AnnotatedType type = parameter.getAnnotatedType();
        return !isNullable(parameter) && isNonNull(type, isMarked(owner));
    }

    /** The same for a record's component, whose annotations a compact constructor does not always keep. */
    static boolean isNonNull(RecordComponent component) {
        return component.getType().isPrimitive()
                || (!isNullable(component)
                        && !isNullable(component.getAccessor())
                        && isNonNull(component.getAnnotatedType(), isMarked(component.getDeclaringRecord())));
    }

    /** The same for a field. */
    static boolean isNonNull(Field field) {
        return field.getType().isPrimitive()
                || (!isNullable(field) && isNonNull(field.getAnnotatedType(), isMarked(field.getDeclaringClass())));
    }

    private static boolean isNonNull(AnnotatedType type, boolean marked) {
        if (isNullable(type)) {
            return false;
        }
        if (type.isAnnotationPresent(NonNull.class)) {
            return true;
        }
        // A type variable's argument is erased, so only a bound that rules out null for every argument counts.
        return marked
                && (!(type instanceof AnnotatedTypeVariable variable)
                        || Arrays.stream(variable.getAnnotatedBounds()).anyMatch(bound -> isNonNull(bound, true)));
    }

    /** Any library's annotation of that name counts, since refusing a field that allows null helps no one. */
    private static boolean isNullable(AnnotatedElement element) {
        return Arrays.stream(element.getAnnotations())
                .anyMatch(annotation ->
                        annotation.annotationType().getSimpleName().equals("Nullable"));
    }

    private static boolean isMarked(AnnotatedElement innermost) {
        for (AnnotatedElement scope : scopes(innermost)) {
            boolean marked = scope.isAnnotationPresent(NullMarked.class);
            if (marked != scope.isAnnotationPresent(NullUnmarked.class)) {
                return marked;
            }
            if (Arrays.stream(scope.getAnnotations())
                    .anyMatch(each -> each.annotationType().getName().equals("kotlin.Metadata"))) {
                return false; // Kotlin keeps its nullness elsewhere
            }
        }
        return false;
    }

    private static List<AnnotatedElement> scopes(AnnotatedElement element) {
        List<AnnotatedElement> scopes = new ArrayList<>(List.of(element));
        if (element instanceof Executable executable) {
            scopes.addAll(scopes(executable.getDeclaringClass()));
        } else if (element instanceof Class<?> type) {
            Optional<AnnotatedElement> enclosing = Stream.<@Nullable AnnotatedElement>of(
                            type.getEnclosingMethod(), type.getEnclosingConstructor(), type.getEnclosingClass())
                    .filter(Objects::nonNull)
                    .findFirst();
            scopes.addAll(
                    enclosing.map(NullMarks::scopes).orElseGet(() -> List.of(type.getPackage(), type.getModule())));
        }
        return scopes;
    }
}
