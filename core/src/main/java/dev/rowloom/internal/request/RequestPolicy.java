package dev.rowloom.internal.request;

import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.tree.Documents;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.type.ValueType;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a connection allows requests.
 *
 * @param operators the fragments that are offered to filters
 */
public record RequestPolicy(
        RequestLimits limits,
        Serialization serialization,
        boolean likePatterns,
        Map<String, FragmentOperator> operators,
        Cursors cursors,
        Documents documents) {

    /** Returns how the current response is written. */
    public Serialization json() {
        return serialization.inView(null);
    }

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
