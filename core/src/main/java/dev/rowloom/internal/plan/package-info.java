/** The plan stage: steps from tree to tree, which leave a statement that can be written as it stands. */
@NullMarked
package dev.rowloom.internal.plan;

import org.jspecify.annotations.NullMarked;
