package dev.rowloom.internal.read;

import dev.rowloom.RowMappingException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Gives the value of one column, also as the types that a constructor can take with no box and no cast. */
interface CellReader extends ValueReader {

    /** Only a required one is read as a primitive. */
    boolean required();

    int readInt(Frame frame);

    long readLong(Frame frame);

    default @Nullable BigDecimal readDecimal(Frame frame) {
        return (BigDecimal) read(frame);
    }

    static RowMappingException missing(Frame frame, String path) {
        return frame.failure(
                path,
                "it is required, but the database gave null. Declare its type optional(), or remove asRequired(). For a generated class, use the setting optionalColumns.",
                null);
    }
}
