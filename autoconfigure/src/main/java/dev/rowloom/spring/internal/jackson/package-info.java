/** Asks the application's mapper, of Jackson 2 or 3, how it reads and writes classes. */
@NullMarked
package dev.rowloom.spring.internal.jackson;

import org.jspecify.annotations.NullMarked;
