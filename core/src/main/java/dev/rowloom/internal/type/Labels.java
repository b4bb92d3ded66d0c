package dev.rowloom.internal.type;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The texts that stand for the constants of an enum, in the order of the constants.
 *
 * @param nativeType the name of the database's enum type, or null for a column of text
 */
public record Labels(List<String> texts, @Nullable String nativeType) {

    @Override
    public String toString() {
        return (nativeType == null ? "the labels " : "the enum " + nativeType + " ") + texts;
    }
}
