/** The builders of queries and writes, and the calls that run them. */
@NullMarked
package dev.rowloom.internal.dsl.statement;

import org.jspecify.annotations.NullMarked;
