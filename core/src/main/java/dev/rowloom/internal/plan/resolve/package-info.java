/** Planning, first phase: makes paths, row filters and values explicit. */
@NullMarked
package dev.rowloom.internal.plan.resolve;

import org.jspecify.annotations.NullMarked;
