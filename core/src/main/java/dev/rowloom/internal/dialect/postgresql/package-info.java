/** PostgreSQL's SQL, functions, driver and catalog. */
@NullMarked
package dev.rowloom.internal.dialect.postgresql;

import org.jspecify.annotations.NullMarked;
