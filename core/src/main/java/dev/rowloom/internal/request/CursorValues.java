package dev.rowloom.internal.request;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Definitions;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.JsonPath;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SortSignature;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.TemplateCall;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.ValueList;
import dev.rowloom.internal.tree.VariableRef;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a cursor may hold if any client can decode it: values that the projection shows as they are, what follows
 * from those alone, and a primary key that the projection neither hides nor disguises.
 */
public final class CursorValues {
    private static final Set<Operator> LOSSLESS = EnumSet.of(
            Operator.TO_BIGINT, Operator.TO_DECIMAL, Operator.NUMBER_TEXT, Operator.UUID_TEXT, Operator.ENUM_TEXT);

    private final Serialization json;
    private final List<Node> shown = new ArrayList<>();
    private final List<Node> concealed = new ArrayList<>();

    private @Nullable Node rank;

    /** @param fields those of the projection, of which a query may select only a part */
    public CursorValues(Selection projection, Field fields, Serialization json) {
        this.json = json;
        add(projection, fields);
    }

    public static CursorValues of(Selection projection, Serialization json) {
        return new CursorValues(projection, FieldTrees.of(projection, json), json);
    }

    /** Tells it the rank of a text search, whose fragments are trusted to show no more than they are given. */
    public CursorValues rankedBy(@Nullable Node key) {
        rank = key;
        return this;
    }

    /** Returns a key of a query's order that its cursors would give away, or null. */
    public @Nullable Node leakedBy(SelectNode query, SortSignature order) {
        if (!concealed.isEmpty()) {
            concealEquated(query.rows());
        }
        List<Node> keys = new ArrayList<>(Lists.map(query.ordering().sorts(), SortItem::key));
        // The key that planning appends to the order.
        keys.addAll(query.rows().groupBy());
        if (query.distinct()) {
            SelectedField.of(query.selection()).stream()
                    .map(SelectedField::node)
                    .filter(node -> !(node instanceof NestedList))
                    .forEach(keys::add);
        }
        for (TableRef table : query.rows().tables()) {
            for (Column column : columnsOf(table)) {
                if (!permits(column) && order.columns().contains(SortSignature.label(column))) {
                    keys.add(column);
                }
            }
        }
        for (Node key : keys) {
            Node leaked = key.equals(rank) ? unshownIn(key) : permits(key) ? null : key;
            if (leaked != null) {
                return leaked;
            }
        }
        return null;
    }

    /** Tells whether an adapter gives another text or number for the stored one, as one that encodes a key does. */
    public static boolean isRecoded(ValueType type) {
        Class<?> shown = type.javaType();
        return type.adapter() != null && (shown == String.class || shown == Integer.class || shown == Long.class);
    }

    private static List<Column> columnsOf(TableRef table) {
        SelectNode query = table.query();
        if (query == null) {
            return table.primaryKey();
        }
        List<SelectedField> fields = SelectedField.of(query.selection());
        return IntStream.range(0, fields.size())
                .mapToObj(i -> fields.get(i).in(table, i))
                .toList();
    }

    private @Nullable Node unshownIn(Node given) {
        if (permits(given)) {
            return null;
        }
        Node node = Marked.unwrap(given);
        List<Node> parts = node instanceof TemplateCall call
                ? call.parts()
                : node instanceof Operation operation ? operation.operands() : null;
        return parts == null || Nodes.isAggregate(node)
                ? node
                : parts.stream()
                        .flatMap(part -> Stream.ofNullable(unshownIn(part)))
                        .findFirst()
                        .orElse(null);
    }

    private boolean permits(Node given) {
        Node key = Marked.unwrap(given);
        if (has(shown, key)) {
            return true;
        }
        if (key instanceof Column column) {
            return isOpenKey(column) || isShownAsKeyOfTarget(column);
        }
        if (key instanceof Operation operation && !Nodes.isAggregate(operation)) {
            // A guard tells only whether an object is null, which the response shows too.
            return operation.operands().stream()
                    .skip(operation.operator() == Operator.UNLESS_NULL ? 1 : 0)
                    .allMatch(this::permits);
        }
        return key instanceof Value
                || key instanceof ValueList
                || key instanceof VariableRef
                || key instanceof Literal
                || key instanceof JsonPath
                || key == Skipped.CONDITION;
    }

    /** The key of a to-one relation is its owner's foreign key, which no order needs to tell rows apart. */
    private boolean isOpenKey(Column column) {
        if (has(concealed, column)
                || isRecoded(column.type())
                || Masks.isDisguised(column.type(), json)
                || column.table().isToOne()) {
            return false;
        }
        SelectNode query = column.table().query();
        if (query == null) {
            return column.isKey();
        }
        Node origin = SelectedField.of(query.selection()).get(column.position()).node();
        return query.extras().combination() == null
                && Marked.unwrap(origin) instanceof Column inner
                && of(query.selection(), json).isOpenKey(inner);
    }

    /** A foreign key is shown if the key that it refers to is. */
    private boolean isShownAsKeyOfTarget(Column foreignKey) {
        return !has(concealed, foreignKey)
                && shown.stream()
                        .anyMatch(value -> value instanceof Column key
                                && key.table().isToOne()
                                && Operation.conjuncts(key.table().on()).stream()
                                        .anyMatch(test -> Nodes.applies(test, Operator.EQ)
                                                && ((Operation) test)
                                                        .operands()
                                                        .containsAll(List.of(key, foreignKey))));
    }

    @SuppressWarnings("ReferenceEquality") // a short cut for the usual case
    private static boolean has(List<Node> values, Node wanted) {
        for (Node value : values) {
            if (value == wanted || Definitions.same(value, wanted)) {
                return true;
            }
        }
        return false;
    }

    private void add(Selection projection, Field fields) {
        add(fields, Masks.isDisguised(fields, json));
        addNotes(projection);
    }

    private void addNotes(Selection selection) {
        Note note = selection instanceof Selection.Noted noted ? noted.note() : null;
        if (note instanceof Notes.InCursor allowed) {
            allowed.values().forEach(value -> shown.add(Marked.unwrap(value)));
        } else if (note instanceof Notes.PickedFrom source) {
            add(source.whole(), FieldTrees.of(source.whole(), json));
        }
        for (Selection part : selection.parts()) {
            addNotes(part);
        }
    }

    private void add(Field field, boolean masked) {
        if (field instanceof Field.Value value) {
            Node node = Marked.unwrap(value.stored());
            (masked || isRecoded(node.type()) ? concealed : shown).add(node);
            if (node instanceof Operation cast && LOSSLESS.contains(cast.operator())) {
                add(Field.Value.of(cast.operands().get(0)), masked);
            } else {
                concealOperands(node);
            }
        } else if (field instanceof Field.Opaque opaque) {
            opaque.sources().forEach(source -> add(source, true));
        } else if (field instanceof Field.Group group) {
            group.members().forEach(member -> add(member.field(), masked || !member.isShown() || member.isMasked()));
        }
    }

    /** SQL can disguise a key as well as Java can, as {@code md5(id)} does. A count, a rank or a test of it does not. */
    private void concealOperands(Node node) {
        List<Node> operands = node instanceof TemplateCall call && !Nodes.isAggregate(call) && !Nodes.hasWindow(call)
                ? call.parts()
                : node instanceof Operation operation && operation.operator().form() == Operator.Form.VALUE
                        ? operation.operands()
                        : List.of();
        for (Node operand : Lists.map(operands, Marked::unwrap)) {
            if (operand instanceof Column) {
                concealed.add(operand);
            }
            concealOperands(operand);
        }
    }

    /** A key that a join equates with a concealed column has that one's value. */
    private void concealEquated(Rows rows) {
        Node all = Operation.allOf(Lists.append(Lists.map(rows.joins(), JoinNode::on), rows.where()));
        for (Node test : Operation.conjuncts(all)) {
            if (test instanceof Operation equal && equal.operator() == Operator.EQ) {
                List<Node> sides = Lists.map(equal.operands(), Marked::unwrap);
                if (sides.stream().anyMatch(side -> has(concealed, side) && !has(shown, side))) {
                    concealed.addAll(sides);
                }
            }
        }
    }
}
