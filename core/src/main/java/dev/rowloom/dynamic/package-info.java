/** Filters, sorts, picks and pages from untrusted input, and their limits. */
@NullMarked
package dev.rowloom.dynamic;

import org.jspecify.annotations.NullMarked;
