/** How the application's JSON mapper writes its classes, so that a request shows no more than a record does. */
@NullMarked
package dev.rowloom.spi.json;

import org.jspecify.annotations.NullMarked;
