/** Turns untrusted filters, sorts, picks and cursors into pieces of the tree. */
@NullMarked
package dev.rowloom.internal.request;

import org.jspecify.annotations.NullMarked;
