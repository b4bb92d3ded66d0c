/** Implements the public interfaces. Each call makes a new piece of the tree. */
@NullMarked
package dev.rowloom.internal.dsl;

import org.jspecify.annotations.NullMarked;
