/**
 * What a starter for a framework is built on. An application needs none of it.
 *
 * <p>A starter implements {@link dev.rowloom.spi.ConnectionProvider} over its framework's transactions, and makes
 * connections with {@link dev.rowloom.spi.Connections}. The packages below this one are each optional.
 */
@NullMarked
package dev.rowloom.spi;

import org.jspecify.annotations.NullMarked;
