package dev.rowloom.internal.reflect;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.List;

/** Finds what a class has made of the type variables of its superclasses. */
final class GenericTypes {

    private GenericTypes() {}

    /** Returns the type that a variable stands for in a class, or any other type as it is. */
    static Type resolved(Type type, Class<?> owner) {
        for (Class<?> heir = owner; type instanceof TypeVariable<?> && heir != null; heir = heir.getSuperclass()) {
            if (heir.getGenericSuperclass() instanceof ParameterizedType parent) {
                int place = List.of(heir.getSuperclass().getTypeParameters()).indexOf(type);
                if (place >= 0) {
                    return resolved(parent.getActualTypeArguments()[place], owner);
                }
            }
        }
        return type;
    }

    static Class<?> erased(Type type) {
        if (type instanceof ParameterizedType generic) {
            return (Class<?>) generic.getRawType();
        }
        if (type instanceof GenericArrayType array) {
            return erased(array.getGenericComponentType()).arrayType();
        }
        return type instanceof TypeVariable<?> variable ? erased(variable.getBounds()[0]) : (Class<?>) type;
    }
}
