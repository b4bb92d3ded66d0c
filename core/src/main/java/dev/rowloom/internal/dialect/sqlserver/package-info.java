/** SQL Server's SQL, functions and driver, which are rendered, not run. */
@NullMarked
package dev.rowloom.internal.dialect.sqlserver;

import org.jspecify.annotations.NullMarked;
