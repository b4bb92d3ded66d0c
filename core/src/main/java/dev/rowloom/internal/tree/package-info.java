/** A statement as immutable data. It knows no stage of the pipeline. */
@NullMarked
package dev.rowloom.internal.tree;

import org.jspecify.annotations.NullMarked;
