/**
 * Read-only descriptions of projections and resources, such as OpenAPI needs. Only Rowloom makes them, and a release may
 * add components to their records.
 */
@NullMarked
package dev.rowloom.spi.model;

import org.jspecify.annotations.NullMarked;
