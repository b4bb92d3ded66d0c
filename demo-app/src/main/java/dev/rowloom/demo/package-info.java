/** A music store that reads nested records with Rowloom. */
@NullMarked
package dev.rowloom.demo;

import org.jspecify.annotations.NullMarked;
