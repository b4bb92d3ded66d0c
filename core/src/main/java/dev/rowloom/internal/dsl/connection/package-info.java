/** The connection and its builder. */
@NullMarked
package dev.rowloom.internal.dsl.connection;

import org.jspecify.annotations.NullMarked;
