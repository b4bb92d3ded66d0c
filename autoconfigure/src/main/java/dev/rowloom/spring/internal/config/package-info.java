/** The properties, and the data sources that they apply to. */
@NullMarked
package dev.rowloom.spring.internal.config;

import org.jspecify.annotations.NullMarked;
