package dev.rowloom.benchmarks;

/**
 * What one turn of a benchmark's rounds came to. Each number is a median over the rounds.
 *
 * @param ratio its time over that of the first turn in the same round
 * @param bytes allocated by the whole JVM for each call, which on H2 takes in the database's work
 */
record Figure(double micros, double ratio, double bytes, double bytesRatio) {}
