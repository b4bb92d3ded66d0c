/** Writes Java source text, and keeps its files. */
@NullMarked
package dev.rowloom.codegen.internal.source;

import org.jspecify.annotations.NullMarked;
