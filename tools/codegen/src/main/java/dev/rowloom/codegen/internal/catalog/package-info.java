/** Reads tables from an engine's catalog. No other package knows how engines describe them. */
@NullMarked
package dev.rowloom.codegen.internal.catalog;

import org.jspecify.annotations.NullMarked;
