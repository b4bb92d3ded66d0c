/** The database engines that Rowloom writes SQL for. */
@NullMarked
package dev.rowloom.dialect;

import org.jspecify.annotations.NullMarked;
