/** Runs writes that can take several statements: many rows, returned rows, bounds on the count, and nested writes. */
@NullMarked
package dev.rowloom.internal.write;

import org.jspecify.annotations.NullMarked;
