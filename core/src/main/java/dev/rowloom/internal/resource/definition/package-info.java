/** What resources declare, checked alone and against each other. */
@NullMarked
package dev.rowloom.internal.resource.definition;

import org.jspecify.annotations.NullMarked;
