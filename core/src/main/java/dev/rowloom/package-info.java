/** The entry points, {@link dev.rowloom.QueryConnection} and {@link dev.rowloom.Dsl}, and the exceptions. */
@NullMarked
package dev.rowloom;

import org.jspecify.annotations.NullMarked;
