/** Finds the application's tables, and verifies them. */
@NullMarked
package dev.rowloom.spring.internal.schema;

import org.jspecify.annotations.NullMarked;
