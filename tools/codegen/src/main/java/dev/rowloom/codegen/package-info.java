/** Generates table classes from a schema. Start at {@link dev.rowloom.codegen.Codegen}. */
@NullMarked
package dev.rowloom.codegen;

import org.jspecify.annotations.NullMarked;
