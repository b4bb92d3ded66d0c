/** Planning, tenth phase: gives a write the form that its engine takes. */
@NullMarked
package dev.rowloom.internal.plan.dml;

import org.jspecify.annotations.NullMarked;
