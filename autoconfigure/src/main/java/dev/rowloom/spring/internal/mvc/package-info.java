/** Binds search requests, and answers bad ones. */
@NullMarked
package dev.rowloom.spring.internal.mvc;

import org.jspecify.annotations.NullMarked;
