/** Planning, fifth phase: turns lists and relations into joins. */
@NullMarked
package dev.rowloom.internal.plan.relation;

import org.jspecify.annotations.NullMarked;
