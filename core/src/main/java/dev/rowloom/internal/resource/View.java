package dev.rowloom.internal.resource;

import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.table.TableState;
import dev.rowloom.internal.dsl.table.ToMany;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StoredLink;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.statement.StatementKind;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A resource at one place in a statement. Each way to another resource goes through here, and takes its scope along. */
public final class View {

    private final ResourceRegistry catalog;
    private final Definition resource;
    private final Table<?> table;
    private final Map<String, View> toOnes = new HashMap<>();

    private View(ResourceRegistry catalog, Definition resource, Table<?> table) {
        this.catalog = catalog;
        this.resource = resource;
        this.table = table;
    }

    static View of(ResourceRegistry catalog, Definition resource) {
        return new View(catalog, resource, resource.table());
    }

    /** Returns the resource under an alias, for a subquery of a statement that may have the same table. */
    public View as(String alias) {
        return new View(catalog, resource, table.as(alias));
    }

    /** Returns the view of a table that a relationship of this one leads to. */
    public View at(ResourceField.Relationship relationship, Table<?> target) {
        return new View(catalog, catalog.target(relationship), target);
    }

    public Definition resource() {
        return resource;
    }

    public Table<?> table() {
        return table;
    }

    public TableRef ref() {
        return Unwrap.table(table);
    }

    public Column column(Column declared) {
        return declared.of(ref());
    }

    public List<Selection> stored(List<Column> declared) {
        return Keys.stored(Column.allOf(declared, ref()));
    }

    public Column id() {
        return column(resource.id());
    }

    public Node scope() {
        return Operation.allOf(Lists.map(resource.scopes(), scope -> scope.apply(table)));
    }

    public Node outOfScope() {
        return Operation.test(Operator.NOT_TRUE, scope());
    }

    /** Returns an update or a delete of the objects in scope that have these ids. */
    public WriteNode write(StatementKind kind, Map<Column, Node> values, Collection<String> ids) {
        return WriteNode.of(kind, ref(), values).withWhere(Operation.and(hasId(ids), scope()));
    }

    /** Returns all its rows, whatever the scope. */
    public Rows unscoped() {
        return Rows.from(SourceNode.of(ref()));
    }

    public Rows rows() {
        return unscoped().andWhere(scope());
    }

    /** Returns the targets of one object in scope. */
    public Rows joining(ToMany.Use targets, String id) {
        Rows owner = rows().andWhere(hasId(List.of(id)));
        JoinNode join =
                new JoinNode(JoinNode.Type.INNER, SourceNode.of(Unwrap.table(targets.table())), Skipped.CONDITION);
        return owner.withJoins(Lists.append(owner.joins(), join));
    }

    public Node hasId(Collection<String> ids) {
        List<Object> values = ids.stream()
                .flatMap(id -> Stream.ofNullable(Ids.parse(resource, id)))
                .toList();
        ValueType type = id().type();
        return switch (values.size()) {
            case 0 -> Operation.FALSE;
            case 1 -> Operation.test(Operator.EQ, id(), Values.of(values.get(0), type));
            default -> Operation.test(Operator.IN_LIST, id(), Values.list(values, type));
        };
    }

    /** Returns the values without which this row is absent. */
    public List<Node> guards() {
        return ref().isToOne() ? List.of(id()) : List.of();
    }

    /** Returns a field as a request may test it: null where its row is absent, even if it is a count. */
    public Node shown(ResourceField.Attribute attribute) {
        Node value = attribute.node(this);
        boolean ofRow =
                Marked.unwrap(value) instanceof Column own && own.table().isReachedFrom(ref());
        return ofRow || !ref().isToOne() ? value : Operation.of(Operator.UNLESS_NULL, value.type(), id(), value);
    }

    /** Returns the target, which is absent if it is outside its scope. */
    public View toOne(ResourceField.Relationship relationship) {
        return toOnes.computeIfAbsent(relationship.name(), name -> {
            Table<?> target = (Table<?>) relationship.relation().apply(table);
            return at(
                    relationship,
                    catalog.target(relationship).scopes().isEmpty()
                            ? target
                            : TableState.any(target)
                                    .narrowed(
                                            name + "_in_scope",
                                            each -> at(relationship, each).scope()));
        });
    }

    public ToMany<?> declared(ResourceField.Relationship relationship) {
        return ToMany.any((Many<?>) relationship.relation().apply(table));
    }

    /** Returns the targets in their scope, in a total order. */
    public ToMany<?> toMany(ResourceField.Relationship relationship) {
        return declared(relationship)
                .refined(
                        each -> at(relationship, each).scope(),
                        each -> at(relationship, each).defaultOrder());
    }

    /** Returns the id of a to-one target, from the foreign key if that is enough. */
    public Selection linkage(ResourceField.Relationship relationship) {
        Definition target = catalog.target(relationship);
        ValueType type = target.id().type();
        // A collation can let a text key match one that is written differently.
        if (relationship.stored() instanceof StoredLink.InOwner link
                && target.scopes().isEmpty()
                && !catalog.isFiltered(target)
                && type.kind() != Kind.STRING
                && Lists.map(link.keys().referenced(), Column::name)
                        .equals(List.of(target.id().name()))) {
            return new Selection.Leaf(column(link.keys().foreign().get(0)), type.adapter());
        }
        return new Selection.Leaf(toOne(relationship).id());
    }

    public List<SortItem> defaultOrder() {
        List<SortItem> sorts = Lists.map(
                resource.defaultSort(),
                term -> term.by(
                        resource.fields().get(term.path()) instanceof ResourceField.Attribute attribute
                                ? attribute.node(this)
                                : id()));
        return SortItem.thenBy(sorts, List.of(id()), SortItem.Direction.AS_PREVIOUS);
    }
}
