/** Expressions, their types and their functions. */
@NullMarked
package dev.rowloom.internal.dsl.expr;

import org.jspecify.annotations.NullMarked;
