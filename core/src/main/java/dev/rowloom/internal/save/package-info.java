/** Saves an aggregate by the projection that reads it: compares a record or a patch with the stored rows, and writes what differs. */
@NullMarked
package dev.rowloom.internal.save;

import org.jspecify.annotations.NullMarked;
