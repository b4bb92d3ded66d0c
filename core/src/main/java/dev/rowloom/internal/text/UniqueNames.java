package dev.rowloom.internal.text;

import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;

/** Hands out names that differ on every engine, and that fit an engine's limit. */
public final class UniqueNames {

    private final Set<String> taken = new HashSet<>();
    private final int maxBytes;

    public UniqueNames(int maxBytes) {
        this.maxBytes = maxBytes;
    }

    /** Keeps a name from being handed out. */
    public void reserve(String name) {
        taken.add(Names.folded(name));
    }

    /** Returns the wanted name if it is free and fits, or else a shorter one with a number. */
    public String claim(String wanted) {
        if (bytes(wanted) <= maxBytes && taken.add(Names.folded(wanted))) {
            return wanted;
        }
        String stem = Names.unquoted(wanted);
        for (int number = 2; ; number++) {
            String suffix = "_" + number;
            while (bytes(stem) + suffix.length() > maxBytes) {
                stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
            }
            if (taken.add(Names.folded(stem + suffix))) {
                return stem + suffix;
            }
        }
    }

    private static int bytes(String name) {
        return Names.unquoted(name).getBytes(StandardCharsets.UTF_8).length;
    }
}
