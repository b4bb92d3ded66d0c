/** The types of values: how each is stored, and what Java sees of it. */
@NullMarked
package dev.rowloom.internal.type;

import org.jspecify.annotations.NullMarked;
