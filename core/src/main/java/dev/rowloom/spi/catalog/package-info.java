/** The tables that a database has, for generators and for checks at start-up. */
@NullMarked
package dev.rowloom.spi.catalog;

import org.jspecify.annotations.NullMarked;
