/** What several phases of planning use: scopes, questions about trees, and ways to make derived tables. */
@NullMarked
package dev.rowloom.internal.plan.support;

import org.jspecify.annotations.NullMarked;
