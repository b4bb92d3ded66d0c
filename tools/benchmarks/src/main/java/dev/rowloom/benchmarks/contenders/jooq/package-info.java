/** The work in jOOQ. */
@NullMarked
package dev.rowloom.benchmarks.contenders.jooq;

import org.jspecify.annotations.NullMarked;
