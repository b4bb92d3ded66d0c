/** The documents of JSON:API, and the calls of resources that they stand for. */
@NullMarked
package dev.rowloom.internal.resource.jsonapi;

import org.jspecify.annotations.NullMarked;
