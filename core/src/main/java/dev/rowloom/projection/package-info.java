/** The shapes that a query reads: records, classes and maps, nested to any depth. */
@NullMarked
package dev.rowloom.projection;

import org.jspecify.annotations.NullMarked;
