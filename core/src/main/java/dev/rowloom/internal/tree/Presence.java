package dev.rowloom.internal.tree;

import java.util.List;

/** A test on a row, which tells whether a value or an object is there. */
public sealed interface Presence {

    Presence ALWAYS = new All(List.of());

    /** Returns the test for a row in which column {@code i} has moved to {@code columns[i]}. */
    Presence moved(int[] columns);

    /** The column has a value. */
    record NotNull(int column) implements Presence {
        @Override
        public Presence moved(int[] columns) {
            return new NotNull(columns[column]);
        }
    }

    /** Every test passes. */
    record All(List<Presence> tests) implements Presence {
        @Override
        public Presence moved(int[] columns) {
            return new All(Lists.map(tests, test -> test.moved(columns)));
        }
    }

    /** At least one test passes. */
    record Any(List<Presence> tests) implements Presence {
        @Override
        public Presence moved(int[] columns) {
            return new Any(Lists.map(tests, test -> test.moved(columns)));
        }
    }
}
