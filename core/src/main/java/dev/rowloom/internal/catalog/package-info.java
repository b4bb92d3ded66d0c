/** Tables as a database has them, in terms that are the same on every engine. The dialects read them. */
@NullMarked
package dev.rowloom.internal.catalog;

import org.jspecify.annotations.NullMarked;
