/** Planning, third phase: turns projections into columns. */
@NullMarked
package dev.rowloom.internal.plan.projection;

import org.jspecify.annotations.NullMarked;
