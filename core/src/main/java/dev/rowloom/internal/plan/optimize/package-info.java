/** Planning, sixth phase: puts conditions and orders into the form that an index can serve. */
@NullMarked
package dev.rowloom.internal.plan.optimize;

import org.jspecify.annotations.NullMarked;
