/** Defines the beans of each data source. */
@NullMarked
package dev.rowloom.spring.internal.wiring;

import org.jspecify.annotations.NullMarked;
