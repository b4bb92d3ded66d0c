package dev.rowloom.internal.dsl.fragment;

import org.jspecify.annotations.Nullable;

/** The base of the generated implementations of {@code Fragment1} and its kin. */
public abstract class BuiltFragment<R> {

    private final ReusableFragment fragment;

    protected BuiltFragment(ReusableFragment fragment) {
        this.fragment = fragment;
    }

    public final ReusableFragment definition() {
        return fragment;
    }

    @SuppressWarnings("unchecked") // the result has the class of what the body returned
    protected final R call(@Nullable Object... arguments) {
        return (R) fragment.apply(arguments);
    }
}
