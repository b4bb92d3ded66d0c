/** The reads in Jimmer. Its annotation processor writes the tables and the fetchers. */
@NullMarked
package dev.rowloom.benchmarks.contenders.jimmer;

import org.jspecify.annotations.NullMarked;
