package dev.rowloom.internal.request;

import dev.rowloom.dynamic.FieldNaming;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.tree.Documents;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.ValueType;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a connection allows requests.
 *
 * @param operators the registered fragments that can test a field
 */
public record RequestPolicy(
        RequestLimits limits,
        FieldNaming naming,
        boolean likePatterns,
        Map<String, FragmentOperator> operators,
        Cursors cursors,
        Documents documents) {

    /** A boolean fragment of an expression and a value. */
    public record FragmentOperator(ValueType field, ValueType operand, Test test) {

        boolean suits(ValueType type) {
            return type.isStoredAs(field) && type.javaType() == field.javaType();
        }
    }

    /** Applies a fragment. */
    public interface Test {
        Node apply(Node field, @Nullable Object operand);
    }
}
