package dev.rowloom.codegen;

/**
 * Says why no classes were generated, and what to change. It never holds a password, and so has no driver's exception as
 * its cause.
 */
public final class CodegenException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    /** Makes one whose message names the cause and the remedy. */
    public CodegenException(String message) {
        super(message);
    }
}
