/** The build stage: the implementations of the public interfaces, each of which holds a piece of the tree. */
@NullMarked
package dev.rowloom.internal.build;

import org.jspecify.annotations.NullMarked;
