/** Decides the classes: their names, types and relations. */
@NullMarked
package dev.rowloom.codegen.internal.model;

import org.jspecify.annotations.NullMarked;
