/** Whole search requests: their forms, page number, free text and facets, and what a projection offers them. */
@NullMarked
package dev.rowloom.internal.request.search;

import org.jspecify.annotations.NullMarked;
