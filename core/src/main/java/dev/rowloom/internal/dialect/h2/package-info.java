/** H2's SQL, functions, driver and catalog. */
@NullMarked
package dev.rowloom.internal.dialect.h2;

import org.jspecify.annotations.NullMarked;
