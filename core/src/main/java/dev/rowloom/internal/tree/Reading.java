package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** How the columns of a row become a Java value. Columns count from 0, and functions are slots. */
public sealed interface Reading {

    int NO_SLOT = -1;

    /** Returns the reading of a row in which each column has moved to the place that the function gives. */
    Reading moved(IntUnaryOperator place);

    /** One column. */
    record Cell(int column, int adapterSlot, boolean required) implements Reading {
        @Override
        public Reading moved(IntUnaryOperator place) {
            return new Cell(place.applyAsInt(column), adapterSlot, required);
        }
    }

    /** An object. */
    record Assembled(Target target, int functionSlot, List<Reading> fields) implements Reading {
        @Override
        public Reading moved(IntUnaryOperator place) {
            return new Assembled(target, functionSlot, Lists.map(fields, field -> field.moved(place)));
        }
    }

    /** A value that is read only if the test passes. Otherwise it is null, or an error if it is required. */
    record Guarded(Reading inner, Presence presence, boolean required) implements Reading {
        @Override
        public Reading moved(IntUnaryOperator place) {
            return new Guarded(inner.moved(place), presence.moved(place), required);
        }
    }

    /** A value after the user's function. */
    record Mapped(Reading inner, int functionSlot) implements Reading {
        @Override
        public Reading moved(IntUnaryOperator place) {
            return new Mapped(inner.moved(place), functionSlot);
        }
    }

    /** A value in an {@code Optional}. */
    record InOptional(Reading inner) implements Reading {
        @Override
        public Reading moved(IntUnaryOperator place) {
            return new InOptional(inner.moved(place));
        }
    }

    /**
     * The results of an ordered join, or the elements of one of their lists. No two levels share a column. A list is read
     * from a cell, which is numbered like a column, after the last.
     *
     * @param columns those that are read at an element's first row
     * @param key the columns that change where the next element starts, if an element can take several rows
     * @param marker for a list, the column that is null in a row with no element
     * @param cell for a list, where the level above finds it
     */
    record Level(
            String path,
            Reading element,
            List<Integer> columns,
            List<Integer> key,
            int marker,
            int cell,
            List<Level> lists)
            implements Reading {

        public static final int NONE = Integer.MIN_VALUE;

        /** Returns the only level of a query with no list. */
        public static Level flat(Reading element, int width) {
            return new Level("", element, IntStream.range(0, width).boxed().toList(), List.of(), NONE, NONE, List.of());
        }

        @Override
        public Level moved(IntUnaryOperator place) {
            return new Level(
                    path,
                    element.moved(place),
                    Lists.map(columns, place::applyAsInt),
                    Lists.map(key, place::applyAsInt),
                    marker == NONE ? NONE : place.applyAsInt(marker),
                    cell == NONE ? NONE : place.applyAsInt(cell),
                    Lists.map(lists, list -> list.moved(place)));
        }
    }

    /** A result of a cursor's page, with a column that is null if a sort key gave two values for its row. */
    record InSteadyOrder(Reading inner, int column) implements Reading {
        @Override
        public Reading moved(IntUnaryOperator place) {
            return new InSteadyOrder(inner.moved(place), place.applyAsInt(column));
        }
    }

    /** A result with the columns of its sort keys, which are read as the engine stores them. */
    record WithPosition(Reading inner, List<Integer> columns, SortSignature order) implements Reading {
        @Override
        public Reading moved(IntUnaryOperator place) {
            return new WithPosition(inner.moved(place), Lists.map(columns, place::applyAsInt), order);
        }
    }
}
