/** The work in Hibernate and in Blaze-Persistence, which share their entities. */
@NullMarked
package dev.rowloom.benchmarks.contenders.jpa;

import org.jspecify.annotations.NullMarked;
