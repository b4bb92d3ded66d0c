/** Searches and JSON:API for any web framework. Routing and content negotiation are left to the framework. */
@NullMarked
package dev.rowloom.spi.web;

import org.jspecify.annotations.NullMarked;
