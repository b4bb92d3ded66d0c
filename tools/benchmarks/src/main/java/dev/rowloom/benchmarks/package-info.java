/** Times Rowloom beside JDBC written by hand, and beside its peers. */
@NullMarked
package dev.rowloom.benchmarks;

import org.jspecify.annotations.NullMarked;
