package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;

/** An expression, or another piece of SQL that a fragment can hold. */
public sealed interface Node
        permits Column,
                PartOfRow,
                Enclosing,
                Value,
                ValueList,
                Slot,
                VariableRef,
                Literal,
                Operation,
                Marked,
                Skipped,
                FieldPath,
                Subquery,
                NestedList,
                Window,
                Over,
                FunctionOrder,
                SequenceName,
                JsonPath,
                TemplateCall,
                SqlText,
                TableMention,
                TableDeclaration,
                SourcePart,
                Combined,
                Conversion,
                ConstantRows,
                ValueRows,
                Excluded,
                PerRow {

    /** Returns the type. A piece that is not an expression counts as text. */
    default ValueType type() {
        return ValueType.STRING;
    }

    /** Adds all that decides this node's SQL to a shape, and its values to the shape's slots. */
    default void describe(Shape shape) {
        throw new IllegalStateException(getClass().getSimpleName() + " is made by planning, and has no shape");
    }

    /** Returns this node with each child replaced by what the rewriter makes of it. */
    default Node rewrite(Rewriter rewriter) {
        return this;
    }
}
