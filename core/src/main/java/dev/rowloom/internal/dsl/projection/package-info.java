/** Projections: what a row is read into. */
@NullMarked
package dev.rowloom.internal.dsl.projection;

import org.jspecify.annotations.NullMarked;
