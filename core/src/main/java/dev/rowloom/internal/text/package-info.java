/** The lexical rules of SQL: templates, names and comments. It knows neither the tree nor any stage. */
@NullMarked
package dev.rowloom.internal.text;

import org.jspecify.annotations.NullMarked;
