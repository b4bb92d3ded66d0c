package dev.rowloom.internal.dsl.fragment;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.fragment.TypedFragment;
import dev.rowloom.internal.dsl.expr.DeclaredType;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.TemplateCall;
import java.util.Map;

/** A typed fragment that waits for its SQL. */
public record TypedTemplate<T, E extends Expr<T>>(
        DeclaredType<T, E> type, SqlText.Style style, Map<Dialect, String> spellings, TemplateCall.Promise promise)
        implements TypedFragment<E> {

    public TypedTemplate(DeclaredType<T, E> type, boolean aggregate) {
        this(type, aggregate ? SqlText.Style.AGGREGATE : SqlText.Style.SCALAR, Map.of(), TemplateCall.Promise.NONE);
    }

    @Override
    public TypedFragment<E> on(Dialect dialect, String template) {
        return new TypedTemplate<>(type, style, Templates.plus(spellings, dialect, template), promise);
    }

    @Override
    public TypedFragment<E> deterministic() {
        return new TypedTemplate<>(type, style, spellings, new TemplateCall.Promise(true, promise.window()));
    }

    @Override
    public TypedFragment<E> windowed() {
        return new TypedTemplate<>(type, style, spellings, new TemplateCall.Promise(promise.deterministic(), true));
    }

    @Override
    public E sql(String template, SqlPart... parts) {
        return type.wrap(Templates.call(template, spellings, Templates.parts(parts), style, type.valueType(), promise));
    }
}
