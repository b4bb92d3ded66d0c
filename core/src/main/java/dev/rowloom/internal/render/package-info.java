/** The render stage: one writer of SQL for all engines, which asks the dialect for its differences. */
@NullMarked
package dev.rowloom.internal.render;

import org.jspecify.annotations.NullMarked;
