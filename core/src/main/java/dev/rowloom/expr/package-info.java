/** Typed SQL expressions and their types. All are immutable, and users do not implement these interfaces. */
@NullMarked
package dev.rowloom.expr;

import org.jspecify.annotations.NullMarked;
