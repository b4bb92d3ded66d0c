package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** A test on a row, which tells whether a value or an object is there. */
public sealed interface Presence {

    Presence ALWAYS = new All(List.of());

    /** Returns the test for a row in which each column has moved to the place that the function gives. */
    Presence moved(IntUnaryOperator place);

    /** The column has a value. */
    record NotNull(int column) implements Presence {
        @Override
        public Presence moved(IntUnaryOperator place) {
            return new NotNull(place.applyAsInt(column));
        }
    }

    /** Every test passes. */
    record All(List<Presence> tests) implements Presence {
        @Override
        public Presence moved(IntUnaryOperator place) {
            return new All(Lists.map(tests, test -> test.moved(place)));
        }
    }

    /** At least one test passes. */
    record Any(List<Presence> tests) implements Presence {
        @Override
        public Presence moved(IntUnaryOperator place) {
            return new Any(Lists.map(tests, test -> test.moved(place)));
        }
    }
}
