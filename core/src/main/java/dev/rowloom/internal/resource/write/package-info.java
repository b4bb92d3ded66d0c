/** Turns the input of a request into writes. */
@NullMarked
package dev.rowloom.internal.resource.write;

import org.jspecify.annotations.NullMarked;
