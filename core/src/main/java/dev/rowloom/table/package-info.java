/** Tables, their relations, and queries that serve as tables. */
@NullMarked
package dev.rowloom.table;

import org.jspecify.annotations.NullMarked;
