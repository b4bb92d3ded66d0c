package dev.rowloom.internal.request;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.spi.model.ProjectionField;
import dev.rowloom.spi.model.ValueModel;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Describes the fields of projections and their values for a starter. */
public final class FieldModels {

    private final RequestPolicy policy;

    public FieldModels(RequestPolicy policy) {
        this.policy = policy;
    }

    public List<ProjectionField> fieldsOf(Selection selection) {
        return fieldsOf(FieldTrees.root(selection, policy.json()), true, true);
    }

    public ValueModel valueOf(ValueType type) {
        String name = type.adapter() == null
                ? type.kind().name()
                : type.kind() + "." + type.javaType().getName();
        return new ValueModel(
                name.toLowerCase(Locale.ROOT),
                writtenAs(type),
                Lists.map(
                        new Comparisons(policy).operatorsOf(type),
                        operator -> new ValueModel.Operator(
                                operator, operandOf(operator, type), Comparisons.takesList(operator))));
    }

    /** A filter or a sort reaches a field only through the objects around it. */
    private List<ProjectionField> fieldsOf(Field.Group group, boolean filtersReach, boolean sortsReach) {
        return Lists.map(group.shown(), member -> {
            Field field = member.field();
            boolean filterable = filtersReach && member.canFilter();
            boolean sortable = sortsReach && member.canSort();
            Field content = field instanceof Field.Elements list ? list.element() : field;
            return new ProjectionField(
                    member.name(),
                    field instanceof Field.Elements || field instanceof Field.SealedList,
                    content instanceof Field.Value value ? valueOf(value.node().type()) : null,
                    content instanceof Field.Group inner
                            ? fieldsOf(inner, filterable, sortable && field instanceof Field.Group)
                            : List.of(),
                    filterable,
                    sortable
                            && field instanceof Field.Value key
                            && key.node().type().kind().isScalar());
        });
    }

    private Class<?> operandOf(String operator, ValueType type) {
        FilterOperator builtIn = FilterOperator.ALL.get(operator);
        if (builtIn == null) {
            return writtenAs(
                    Objects.requireNonNull(policy.operators().get(operator)).operand());
        }
        return builtIn.form() == FilterOperator.Form.NULL_TEST ? Boolean.class : writtenAs(type);
    }

    private static Class<?> writtenAs(ValueType type) {
        if (type.javaType().isEnum()) {
            return type.javaType();
        }
        return type.kind() == Kind.JSON && (type.adapter() == null || type.isDocument())
                ? Object.class
                : Operands.writtenAs(type).javaType();
    }
}
