/** Immutable lists that are cheap to make. */
@NullMarked
package dev.rowloom.internal.list;

import org.jspecify.annotations.NullMarked;
