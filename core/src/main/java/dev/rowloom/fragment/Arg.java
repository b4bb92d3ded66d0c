package dev.rowloom.fragment;

import dev.rowloom.Dsl;

/**
 * An argument of a reusable fragment, made by {@link Dsl#arg} or {@link Dsl#valueArg}.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <A> what the caller passes
 * @param <X> the expression that the fragment's body sees
 */
public interface Arg<A, X> {}
