/** Turns the parameters of a request into queries, and their rows into a document. */
@NullMarked
package dev.rowloom.internal.resource.read;

import org.jspecify.annotations.NullMarked;
