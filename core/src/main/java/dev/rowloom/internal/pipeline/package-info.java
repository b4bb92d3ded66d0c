/** Takes a built statement through the later stages, with the plan cache and the listeners. */
@NullMarked
package dev.rowloom.internal.pipeline;

import org.jspecify.annotations.NullMarked;
