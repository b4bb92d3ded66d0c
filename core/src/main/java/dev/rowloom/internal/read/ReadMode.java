package dev.rowloom.internal.read;

/**
 * How a column is read, once the driver has told its type. A loaded {@link #INT} or {@link #LONG} is in {@link
 * Frame#wholes}, and the constant stands for it in {@link Frame#columns}.
 */
enum ReadMode {
    INT,
    LONG,
    DECIMAL,
    CODEC
}
