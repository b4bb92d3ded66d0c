package dev.rowloom.internal.dsl.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.table.Targets;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.StoredLink;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.write.RelationChange;
import dev.rowloom.statement.Assignments;
import dev.rowloom.statement.Children;
import dev.rowloom.statement.Links;
import dev.rowloom.statement.NestedWrite;
import dev.rowloom.table.Table;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds the changes to one to-many relation. */
public final class NestedWrites<T extends Table<T>> implements Children<T> {

    private static final Set<Kind> KEY_KINDS = Set.of(Kind.INT, Kind.BIGINT, Kind.STRING, Kind.UUID, Kind.LOCAL_DATE);

    private final T target;
    private final Relation relation;
    private final StoredLink link;
    private final List<String> ignored;

    public NestedWrites(Targets<T> targets) {
        this.target = targets.factory().get();
        this.relation = targets.relation();
        StoredLink stored = StoredLink.of(relation.owner(), Unwrap.table(targets.table(null, null)));
        if (stored == null) {
            throw refusal(
                    "has a limit, a condition beside its keys, or more than one step that is no link table with required keys, so it cannot be written. Use the plain relation");
        }
        this.link = stored;
        this.ignored = List.of();
    }

    private NestedWrites(NestedWrites<T> other, List<String> ignored) {
        this.target = other.target;
        this.relation = other.relation;
        this.link = other.link;
        this.ignored = ignored;
    }

    public Children<T> children() {
        if (link instanceof StoredLink.InTable) {
            throw refusal("is many-to-many, so its targets are not its children. Use linksBy(..)");
        }
        return this;
    }

    public <K> Links<K> links(Function<T, ? extends Expr<K>> key) {
        if (link instanceof StoredLink.InTarget direct
                && direct.keys().clearable().isEmpty()) {
            throw refusal("has a required foreign key, so its targets cannot be without a parent. Use children()");
        }
        return new LinksBy<>(keyColumn(key), false);
    }

    @Override
    public Children<T> ignoring(String... names) {
        return new NestedWrites<>(this, Lists.concat(ignored, List.of(names)));
    }

    @Override
    public NestedWrite add(Collection<?> records) {
        return change(new RelationChange.AddChildren(new RecordColumns(target, ignored).newRows(records)));
    }

    @Override
    public <S> NestedWrite add(Collection<? extends S> items, BiFunction<Assignments, S, Assignments> row) {
        return change(new RelationChange.AddChildren(AssignmentList.rows(Unwrap.table(target), items, row)));
    }

    @Override
    public <K> NestedWrite remove(Function<T, ? extends Expr<K>> key, Collection<? extends K> values) {
        Column column = keyColumn(key);
        return change(new RelationChange.RemoveChildren(column, stored(column, values)));
    }

    @Override
    public NestedWrite replace(Function<T, ? extends Expr<?>> key, Collection<?> records) {
        RecordColumns matcher = new RecordColumns(target, ignored);
        Column column = keyColumn(key);
        if (!records.isEmpty() && !matcher.valuesOf(records.iterator().next()).containsKey(column)) {
            throw refusal("is replaced by " + column
                    + ", which the records do not have. Give them that component, or use another key");
        }
        return replacing(column, matcher.newRows(records), matcher.requiredOf(records));
    }

    @Override
    public <S> NestedWrite replace(
            Function<T, ? extends Expr<?>> key,
            Collection<? extends S> items,
            BiFunction<Assignments, S, Assignments> row) {
        return replacing(keyColumn(key), AssignmentList.rows(Unwrap.table(target), items, row), List.of());
    }

    private NestedWrite replacing(Column key, List<Map<Column, Node>> rows, List<Column> required) {
        Set<Object> seen = new HashSet<>();
        for (Map<Column, Node> row : rows) {
            Node value = row.get(key);
            if (value != null
                    && (!(value instanceof Value bound) || (bound.stored() != null && !seen.add(bound.stored())))) {
                throw refusal("is replaced by " + key
                        + ", so each row must have a value of its own there, and no expression");
            }
        }
        return change(new RelationChange.ReplaceChildren(key, rows, required));
    }

    private Column keyColumn(Function<T, ? extends Expr<?>> key) {
        Column column = AssignmentList.ownColumn(Unwrap.table(target), key.apply(target));
        if (!KEY_KINDS.contains(column.type().kind())) {
            throw refusal(
                    "cannot name its targets by " + column + ". Use a column of whole numbers, texts, UUIDs or dates");
        }
        return column;
    }

    private List<Object> stored(Column column, Collection<?> values) {
        if (values.stream().anyMatch(Objects::isNull)) {
            throw refusal("is given null for " + column + ". Leave it out");
        }
        return Values.list(values, column.type()).stored().stream().distinct().toList();
    }

    private NestedWrite change(RelationChange.Action action) {
        return new RelationChange(relation, Unwrap.table(target), link, action);
    }

    private QueryDefinitionException refusal(String problem) {
        return new QueryDefinitionException(
                "The relation " + relation.owner() + "." + relation.name() + " " + problem + ".");
    }

    private final class LinksBy<K> implements Links<K> {

        private final Column key;
        private final boolean creates;

        LinksBy(Column key, boolean creates) {
            this.key = key;
            this.creates = creates;
        }

        @Override
        public Links<K> creatingMissing() {
            if (!(link instanceof StoredLink.InTable)) {
                throw refusal("is not many-to-many, so it cannot create its targets by one column. Use children()");
            }
            return new LinksBy<>(key, true);
        }

        @Override
        public NestedWrite add(Collection<? extends K> targets) {
            return change(new RelationChange.Link(key, stored(key, targets), creates, false));
        }

        @Override
        public NestedWrite remove(Collection<? extends K> targets) {
            return change(new RelationChange.Unlink(key, stored(key, targets)));
        }

        @Override
        public NestedWrite replace(Collection<? extends K> targets) {
            return change(new RelationChange.Link(key, stored(key, targets), creates, true));
        }

        @Override
        public NestedWrite replaceIfNotNull(@Nullable Collection<? extends K> targets) {
            return targets == null ? remove(List.of()) : replace(targets);
        }
    }
}
