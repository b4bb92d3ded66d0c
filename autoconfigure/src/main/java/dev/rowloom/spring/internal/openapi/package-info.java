/** Describes searches and resources in OpenAPI. */
@NullMarked
package dev.rowloom.spring.internal.openapi;

import org.jspecify.annotations.NullMarked;
