package dev.rowloom.internal.tree;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What every kind of statement can carry. The name and the metadata are no part of its shape.
 *
 * @param with the WITH clause, which planning fills
 * @param unionAll the queries whose rows follow this one's, which only emulations add
 */
public record Extras(
        List<Hook> hooks,
        List<Binding> variables,
        List<WithQuery> with,
        List<SelectNode> unionAll,
        Paging paging,
        @Nullable String name,
        Map<String, Object> metadata) {

    public static final Extras NONE =
            new Extras(List.of(), List.of(), List.of(), List.of(), Paging.NONE, null, Map.of());

    /** The value of a variable. A later one wins. */
    public record Binding(VariableRef variable, Value value) {}

    /** One entry of a WITH clause. */
    public record WithQuery(String name, SelectNode query) {}

    /** Returns the extras of a planned query that needs one piece of Rowloom's own SQL. */
    public static Extras raw(Hook.Point point, String sql) {
        return NONE.withHooks(
                List.of(new Hook(point, new SqlText(List.of(sql), List.of(), SqlText.Style.RAW, ValueType.STRING))));
    }

    public List<Node> at(Hook.Point point) {
        return hooks.stream()
                .filter(hook -> hook.point() == point)
                .map(Hook::sql)
                .toList();
    }

    public Extras withHooks(List<Hook> other) {
        return new Extras(other, variables, with, unionAll, paging, name, metadata);
    }

    public Extras withVariables(List<Binding> other) {
        return new Extras(hooks, other, with, unionAll, paging, name, metadata);
    }

    public Extras declaring(List<WithQuery> queries) {
        return new Extras(hooks, variables, queries, unionAll, paging, name, metadata);
    }

    public Extras followedBy(List<SelectNode> queries) {
        return new Extras(hooks, variables, with, queries, paging, name, metadata);
    }

    public Extras paged(Paging other) {
        return new Extras(hooks, variables, with, unionAll, other, name, metadata);
    }

    public Extras named(String other) {
        return new Extras(hooks, variables, with, unionAll, paging, other, metadata);
    }

    public Extras withMetadata(String key, Object value) {
        Map<String, Object> copy = new LinkedHashMap<>(metadata);
        copy.put(key, value);
        return new Extras(hooks, variables, with, unionAll, paging, name, Collections.unmodifiableMap(copy));
    }

    void describe(Shape shape) {
        paging.describe(shape);
        shape.number(hooks.size());
        for (Hook hook : hooks) {
            shape.token(hook.point());
            hook.sql().describe(shape);
        }
        shape.number(variables.size());
        for (Binding binding : variables) {
            binding.variable().describe(shape);
            binding.value().describe(shape);
        }
    }

    public Extras rewrite(Rewriter rewriter) {
        return withHooks(Lists.map(hooks, hook -> new Hook(hook.point(), rewriter.node(hook.sql()))))
                .declaring(Lists.map(with, entry -> new WithQuery(entry.name(), rewriter.select(entry.query()))))
                .followedBy(Lists.map(unionAll, rewriter::select))
                .paged(paging.rewrite(rewriter));
    }
}
