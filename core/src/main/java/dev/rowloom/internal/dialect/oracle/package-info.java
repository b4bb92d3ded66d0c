/** Oracle's SQL and functions, which are rendered, not run. */
@NullMarked
package dev.rowloom.internal.dialect.oracle;

import org.jspecify.annotations.NullMarked;
