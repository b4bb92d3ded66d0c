/** Races saves of a survey with 50 questions and 200 choices on PostgreSQL. */
@NullMarked
package dev.rowloom.benchmarks.survey;

import org.jspecify.annotations.NullMarked;
