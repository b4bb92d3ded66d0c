/** The read stage: rows become results, by position, through readers that are made once for each plan. */
@NullMarked
package dev.rowloom.internal.read;

import org.jspecify.annotations.NullMarked;
