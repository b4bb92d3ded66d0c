/** Planning, ninth phase: adapts to how columns are stored. */
@NullMarked
package dev.rowloom.internal.plan.storage;

import org.jspecify.annotations.NullMarked;
