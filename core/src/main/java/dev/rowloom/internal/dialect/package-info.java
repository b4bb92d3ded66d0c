/** One class for each engine, which states how it differs from standard SQL. No other code asks which engine it is. */
@NullMarked
package dev.rowloom.internal.dialect;

import org.jspecify.annotations.NullMarked;
