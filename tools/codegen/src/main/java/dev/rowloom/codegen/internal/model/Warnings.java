package dev.rowloom.codegen.internal.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Collects warnings. Places with the same problem share one, so that a large schema gives a few lines. */
public final class Warnings {

    private static final int MOST_PLACES = 10;

    private final Map<String, Set<String>> places = new LinkedHashMap<>();

    void add(String place, String problem) {
        places.computeIfAbsent(problem, key -> new LinkedHashSet<>()).add(place);
    }

    public List<String> messages() {
        List<String> messages = new ArrayList<>();
        places.forEach((problem, all) -> {
            String more = all.size() > MOST_PLACES ? " and " + (all.size() - MOST_PLACES) + " more" : "";
            String message = all.stream().limit(MOST_PLACES).collect(Collectors.joining(", ")) + more + ": " + problem;
            messages.add(message.replaceAll("\\p{Cntrl}", " "));
        });
        return messages;
    }
}
