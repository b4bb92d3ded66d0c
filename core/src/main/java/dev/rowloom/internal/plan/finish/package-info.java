/** Planning, last phase: does what needs the whole, final tree. */
@NullMarked
package dev.rowloom.internal.plan.finish;

import org.jspecify.annotations.NullMarked;
