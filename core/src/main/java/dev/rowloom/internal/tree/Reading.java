package dev.rowloom.internal.tree;

import java.util.List;

/** How the columns of a row become a Java value. Columns count from 0, and functions are slots. */
public sealed interface Reading {

    int NO_SLOT = -1;

    /** Returns the reading of a row in which column {@code i} has moved to {@code columns[i]}. */
    Reading moved(int[] columns);

    /** One column. */
    record Cell(int column, int adapterSlot, boolean required) implements Reading {
        @Override
        public Reading moved(int[] columns) {
            return new Cell(columns[column], adapterSlot, required);
        }
    }

    /** An object. */
    record Assembled(Target target, int functionSlot, List<Reading> fields) implements Reading {
        @Override
        public Reading moved(int[] columns) {
            return new Assembled(target, functionSlot, Lists.map(fields, field -> field.moved(columns)));
        }
    }

    /** A value that is read only if the test passes. Otherwise it is null, or an error if it is required. */
    record Guarded(Reading inner, Presence presence, boolean required) implements Reading {
        @Override
        public Reading moved(int[] columns) {
            return new Guarded(inner.moved(columns), presence.moved(columns), required);
        }
    }

    /** A value after the user's function. */
    record Mapped(Reading inner, int functionSlot) implements Reading {
        @Override
        public Reading moved(int[] columns) {
            return new Mapped(inner.moved(columns), functionSlot);
        }
    }

    /** A value in an {@code Optional}. */
    record InOptional(Reading inner) implements Reading {
        @Override
        public Reading moved(int[] columns) {
            return new InOptional(inner.moved(columns));
        }
    }
}
