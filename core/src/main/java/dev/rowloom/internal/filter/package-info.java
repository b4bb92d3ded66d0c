/** What row filters demand of one execution. */
@NullMarked
package dev.rowloom.internal.filter;

import org.jspecify.annotations.NullMarked;
