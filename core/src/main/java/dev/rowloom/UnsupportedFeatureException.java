package dev.rowloom;

/** The engine cannot do what a statement asks, or cannot hold one of its values. The statement was not sent. */
public final class UnsupportedFeatureException extends QueryDefinitionException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message names the feature, the engine and a way round. */
    public UnsupportedFeatureException(String message) {
        super(message);
    }
}
