/** Tables, their relations and their row filters. */
@NullMarked
package dev.rowloom.internal.dsl.table;

import org.jspecify.annotations.NullMarked;
