/** Planning, second phase: refuses what no engine could run. */
@NullMarked
package dev.rowloom.internal.plan.check;

import org.jspecify.annotations.NullMarked;
