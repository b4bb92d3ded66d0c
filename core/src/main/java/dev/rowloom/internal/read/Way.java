package dev.rowloom.internal.read;

/**
 * How a column is read. All but {@link #CODEC} put its value into an array of its own type, so that it is neither boxed
 * nor cast. The constant then stands for the value in {@link Frame#columns}.
 */
enum Way {
    INT,
    LONG,
    TEXT,
    DECIMAL,
    CODEC
}
