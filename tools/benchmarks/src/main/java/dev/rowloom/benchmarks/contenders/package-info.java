/** The same work in each library, written as its manual recommends. */
@NullMarked
package dev.rowloom.benchmarks.contenders;

import org.jspecify.annotations.NullMarked;
