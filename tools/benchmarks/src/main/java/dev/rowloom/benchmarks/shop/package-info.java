/** Everyday calls on a large shop, beside an expert's SQL. */
@NullMarked
package dev.rowloom.benchmarks.shop;

import org.jspecify.annotations.NullMarked;
