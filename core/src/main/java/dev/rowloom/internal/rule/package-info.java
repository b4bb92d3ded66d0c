/** Finds the write rules of a table, and the values that they give its columns. */
@NullMarked
package dev.rowloom.internal.rule;

import org.jspecify.annotations.NullMarked;
