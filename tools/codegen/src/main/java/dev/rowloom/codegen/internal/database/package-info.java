/** Connects to a live database, or makes and migrates a throw-away one. */
@NullMarked
package dev.rowloom.codegen.internal.database;

import org.jspecify.annotations.NullMarked;
