/** Compares declared tables with those that a database has. */
@NullMarked
package dev.rowloom.internal.schema;

import org.jspecify.annotations.NullMarked;
