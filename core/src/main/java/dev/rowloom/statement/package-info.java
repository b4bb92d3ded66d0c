/** Statements and their customization. Each call returns a new immutable statement, and users do not implement these interfaces, except {@link dev.rowloom.statement.QueryCustomizer}. */
@NullMarked
package dev.rowloom.statement;

import org.jspecify.annotations.NullMarked;
