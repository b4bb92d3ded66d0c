/** Turns what is asked of a resource into statements, and their rows into resource objects. */
@NullMarked
package dev.rowloom.internal.resource;

import org.jspecify.annotations.NullMarked;
