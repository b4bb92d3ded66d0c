/** Joins Spring's transactions, and turns failures into its exceptions. */
@NullMarked
package dev.rowloom.spring.internal.transaction;

import org.jspecify.annotations.NullMarked;
