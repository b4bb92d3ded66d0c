package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.DocumentExpr;
import dev.rowloom.expr.GenericType;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.Document;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.stream.Stream;

/** Makes the types of JSON columns that Java sees as objects. */
public final class DocumentTypes {

    private DocumentTypes() {}

    public static <T> SqlType<T, DocumentExpr<T>> of(Class<T> type) {
        if (type.getTypeParameters().length > 0) {
            throw new QueryDefinitionException("jsonOf(" + type.getSimpleName() + ".class) lacks the type arguments."
                    + " Use jsonOf(new GenericType<" + type.getSimpleName() + "<..>>() {}).");
        }
        return declare(MethodType.methodType(type).wrap().returnType());
    }

    public static <T> SqlType<T, DocumentExpr<T>> of(GenericType<T> token) {
        if (token.getClass().getGenericSuperclass() instanceof ParameterizedType parent
                && parent.getRawType() == GenericType.class
                && isWrittenOut(parent)) {
            return declare(parent.getActualTypeArguments()[0]);
        }
        throw new QueryDefinitionException("A GenericType must have its type written out, with no type variable,"
                + " as in new GenericType<List<Address>>() {}.");
    }

    private static <T> SqlType<T, DocumentExpr<T>> declare(Type type) {
        Adapter adapter = new Adapter(classOf(type), new Document.Reader(type), value -> Document.of(value, type));
        return new DeclaredType<T, DocumentExpr<T>>(
                ValueType.of(Kind.JSON).withAdapter(adapter), DocumentExpression::new);
    }

    private static boolean isWrittenOut(Type type) {
        if (type instanceof ParameterizedType generic) {
            return Stream.of(generic.getActualTypeArguments()).allMatch(DocumentTypes::isWrittenOut);
        }
        if (type instanceof WildcardType wildcard) {
            return isWrittenOut(wildcard.getUpperBounds()[0]);
        }
        return type instanceof GenericArrayType array
                ? isWrittenOut(array.getGenericComponentType())
                : type instanceof Class<?>;
    }

    private static Class<?> classOf(Type type) {
        if (type instanceof GenericArrayType array) {
            return classOf(array.getGenericComponentType()).arrayType();
        }
        return (Class<?>) Document.rawOf(type);
    }
}
