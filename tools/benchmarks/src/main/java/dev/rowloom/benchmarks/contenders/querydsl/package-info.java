/** The work in Querydsl SQL. */
@NullMarked
package dev.rowloom.benchmarks.contenders.querydsl;

import org.jspecify.annotations.NullMarked;
