/** The SQL, functions, drivers and catalog of MySQL and MariaDB. */
@NullMarked
package dev.rowloom.internal.dialect.mysql;

import org.jspecify.annotations.NullMarked;
