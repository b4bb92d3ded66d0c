/** Planning, seventh phase: rewrites the SQL that an engine lacks. */
@NullMarked
package dev.rowloom.internal.plan.emulate;

import org.jspecify.annotations.NullMarked;
