/** Planning, fourth phase: settles orders, pages and groups. */
@NullMarked
package dev.rowloom.internal.plan.paging;

import org.jspecify.annotations.NullMarked;
