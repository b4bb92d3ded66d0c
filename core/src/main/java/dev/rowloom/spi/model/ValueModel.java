package dev.rowloom.spi.model;

import java.util.List;

/**
 * A type of value, as clients write it.
 *
 * @param name the same for all values of one type, such as {@code int}
 * @param writtenAs the class whose JSON it has: one such as {@code Integer} or {@code LocalDate}, an enum, or {@code Object}
 *     for any JSON
 * @param operators those that a filter can apply to this type
 */
public record ValueModel(String name, Class<?> writtenAs, List<Operator> operators) {

    /**
     * An operator of the filter language.
     *
     * @param operand the class whose JSON its operand has
     * @param takesList whether it takes several such operands
     */
    public record Operator(String name, Class<?> operand, boolean takesList) {}
}
