/** The execute stage: connections, transactions, binding and timeouts. */
@NullMarked
package dev.rowloom.internal.jdbc;

import org.jspecify.annotations.NullMarked;
