package dev.rowloom.benchmarks;

import dev.rowloom.dialect.Dialect;

/**
 * What one contender did in one race. Each figure is a median over the rounds.
 *
 * @param ratio its time over that of the race's first contender in the same round
 * @param bytes allocated by the whole JVM for each call, which on H2 takes in the database's work
 */
record Score(
        Dialect engine, Work work, Library library, double micros, double ratio, double bytes, double bytesRatio) {}
