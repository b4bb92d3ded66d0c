/** What only a search reads of a request: its query string, page number, free text and facets. */
@NullMarked
package dev.rowloom.internal.request.search;

import org.jspecify.annotations.NullMarked;
