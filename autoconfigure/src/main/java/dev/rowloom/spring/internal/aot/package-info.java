/** Hints for ahead-of-time processing. */
@NullMarked
package dev.rowloom.spring.internal.aot;

import org.jspecify.annotations.NullMarked;
