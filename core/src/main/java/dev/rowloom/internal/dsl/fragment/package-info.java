/** Fragments of the user's own SQL. */
@NullMarked
package dev.rowloom.internal.dsl.fragment;

import org.jspecify.annotations.NullMarked;
