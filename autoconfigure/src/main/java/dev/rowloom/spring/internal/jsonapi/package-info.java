/** Serves JSON:API in Spring MVC. */
@NullMarked
package dev.rowloom.spring.internal.jsonapi;

import org.jspecify.annotations.NullMarked;
