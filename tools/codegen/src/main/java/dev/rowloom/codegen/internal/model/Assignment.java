package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.CodegenException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One entry of a setting whose entries are {@code key=value}. */
public record Assignment(String setting, String key, String value) {

    static Assignment parse(String setting, String entry) {
        int equals = entry.indexOf('=');
        if (equals < 0 || entry.substring(0, equals).isBlank()) {
            throw new CodegenException(
                    "Each of " + setting + " must be of the form key=value, and \"" + entry + "\" is not.");
        }
        return new Assignment(
                setting,
                entry.substring(0, equals).strip(),
                entry.substring(equals + 1).strip());
    }

    public static Map<String, String> toMap(String setting, List<String> entries) {
        Map<String, String> map = new HashMap<>();
        entries.stream().map(entry -> parse(setting, entry)).forEach(entry -> map.put(entry.key, entry.value));
        return map;
    }

    CodegenException refusal(String problem) {
        return new CodegenException("In " + setting + ", \"" + key + "=" + value + "\" " + problem);
    }
}
