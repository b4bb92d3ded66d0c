/** Planning, eighth phase: steers round the bugs of engines' optimizers. */
@NullMarked
package dev.rowloom.internal.plan.workaround;

import org.jspecify.annotations.NullMarked;
