package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What every kind of statement can carry. The name and the metadata are no part of its shape.
 *
 * @param with the WITH clause, which planning fills
 */
public record StatementClauses(
        List<Hook> hooks,
        List<Binding> variables,
        List<WithQuery> with,
        @Nullable Combination combination,
        @Nullable RowLock lock,
        Paging paging,
        Exemption exemption,
        @Nullable String name,
        Map<String, Object> metadata) {

    public static final StatementClauses NONE = new StatementClauses(
            List.of(), List.of(), List.of(), null, null, Paging.NONE, Exemption.NONE, null, Map.of());

    /**
     * The value of a variable. A later one wins.
     *
     * @param exact whether a text equals only the same characters, whatever the collation
     */
    public record Binding(VariableRef variable, Value value, boolean exact) {}

    /** One entry of a WITH clause. */
    public record WithQuery(String name, SelectNode query) {

        public boolean isRecursive() {
            Combination combination = query.extras().combination();
            return combination != null && combination.recursive();
        }
    }

    /** Returns the extras of a planned query that needs one piece of Rowloom's own SQL. */
    public static StatementClauses raw(Hook.Point point, String sql) {
        return NONE.withHooks(
                List.of(new Hook(point, new SqlText(List.of(sql), List.of(), SqlText.Style.RAW, ValueType.STRING))));
    }

    /** Returns the extras of a planned query whose rows are followed by those of others. */
    public static StatementClauses unionAll(List<SelectNode> followers) {
        return NONE.combining(new Combination(SetOperator.UNION_ALL, false, followers));
    }

    public List<Node> at(Hook.Point point) {
        return hooks.stream()
                .filter(hook -> hook.point() == point)
                .map(Hook::sql)
                .toList();
    }

    public StatementClauses withHooks(List<Hook> other) {
        return new StatementClauses(other, variables, with, combination, lock, paging, exemption, name, metadata);
    }

    public StatementClauses withVariables(List<Binding> other) {
        return new StatementClauses(hooks, other, with, combination, lock, paging, exemption, name, metadata);
    }

    public StatementClauses declaring(List<WithQuery> queries) {
        return new StatementClauses(hooks, variables, queries, combination, lock, paging, exemption, name, metadata);
    }

    public StatementClauses combining(@Nullable Combination other) {
        return new StatementClauses(hooks, variables, with, other, lock, paging, exemption, name, metadata);
    }

    public StatementClauses locking(@Nullable RowLock other) {
        return new StatementClauses(hooks, variables, with, combination, other, paging, exemption, name, metadata);
    }

    /** Returns the extras of another statement that serves this one: its variables, exemption and metadata, under a name. */
    public StatementClauses like(@Nullable String otherName) {
        return new StatementClauses(
                List.of(), variables, List.of(), null, null, Paging.NONE, exemption, otherName, metadata);
    }

    public StatementClauses paged(Paging other) {
        return new StatementClauses(hooks, variables, with, combination, lock, other, exemption, name, metadata);
    }

    public StatementClauses exempt(Exemption other) {
        return new StatementClauses(hooks, variables, with, combination, lock, paging, other, name, metadata);
    }

    public StatementClauses named(String other) {
        return new StatementClauses(hooks, variables, with, combination, lock, paging, exemption, other, metadata);
    }

    public StatementClauses withMetadata(String key, Object value) {
        Map<String, Object> copy = new LinkedHashMap<>(metadata);
        copy.put(key, value);
        return new StatementClauses(
                hooks, variables, with, combination, lock, paging, exemption, name, Collections.unmodifiableMap(copy));
    }

    @SuppressWarnings("ReferenceEquality") // a short cut for the usual case
    void describe(Shape shape) {
        boolean plain = paging == Paging.NONE
                && exemption == Exemption.NONE
                && combination == null
                && lock == null
                && hooks.isEmpty()
                && variables.isEmpty();
        shape.token(plain);
        if (plain) {
            return;
        }
        paging.describe(shape);
        exemption.describe(shape);
        shape.token(combination);
        shape.token(lock);
        shape.number(hooks.size());
        for (Hook hook : hooks) {
            shape.token(hook.point());
            hook.sql().describe(shape);
        }
        shape.number(variables.size());
        for (Binding binding : variables) {
            binding.variable().describe(shape);
            binding.value().describe(shape);
            shape.token(binding.exact());
        }
    }

    public StatementClauses rewrite(Rewriter rewriter) {
        return withHooks(Lists.map(hooks, hook -> new Hook(hook.point(), rewriter.node(hook.sql()))))
                .declaring(Lists.map(with, entry -> new WithQuery(entry.name(), rewriter.select(entry.query()))))
                .combining(
                        combination == null
                                ? null
                                : combination.followedBy(Lists.map(combination.followers(), rewriter::select)))
                .paged(paging.rewrite(rewriter));
    }
}
