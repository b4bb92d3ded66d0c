/** SQLite's SQL, functions, driver and catalog. */
@NullMarked
package dev.rowloom.internal.dialect.sqlite;

import org.jspecify.annotations.NullMarked;
