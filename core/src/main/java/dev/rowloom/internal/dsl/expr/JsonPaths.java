package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.JsonPath;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the JSON paths that every engine can follow: keys and indexes. */
final class JsonPaths {

    private static final Pattern STEP =
            Pattern.compile("\\.([\\p{L}_][\\p{L}\\d_]*)|\\.\"([^\"\\\\\\p{Cntrl}]+)\"|\\[(\\d{1,9})]");

    private JsonPaths() {}

    static JsonPath parse(String path) {
        if (!Objects.requireNonNull(path, "path").startsWith("$")) {
            throw malformed(path);
        }
        List<Object> steps = new ArrayList<>();
        Matcher step = STEP.matcher(path);
        for (int at = 1; at < path.length(); at = step.end()) {
            if (!step.region(at, path.length()).lookingAt()) {
                throw malformed(path);
            }
            if (step.group(3) != null) {
                steps.add(Integer.parseInt(step.group(3)));
            } else {
                steps.add(step.group(1) != null ? step.group(1) : step.group(2));
            }
        }
        return of(steps);
    }

    static JsonPath of(List<Object> steps) {
        StringBuilder text = new StringBuilder("$");
        steps.forEach(step -> text.append(step instanceof Integer ? "[" + step + "]" : ".\"" + step + "\""));
        return new JsonPath(List.copyOf(steps), Values.of(text.toString(), ValueType.STRING));
    }

    private static QueryDefinitionException malformed(String path) {
        return new QueryDefinitionException("The JSON path " + path
                + " is not one that every engine can follow. Write $, then steps such as .key, .\"any key\" and [0]."
                + " For wildcards and filters use a fragment.");
    }
}
