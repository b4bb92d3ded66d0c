/** How each kind of value is bound and read through JDBC. The dialects choose among these. */
@NullMarked
package dev.rowloom.internal.codec;

import org.jspecify.annotations.NullMarked;
