package dev.rowloom.internal.read;

import org.jspecify.annotations.Nullable;

/** Makes one value or object from the columns of the current row. */
interface ValueReader {

    @Nullable
    Object read(Frame frame);
}
