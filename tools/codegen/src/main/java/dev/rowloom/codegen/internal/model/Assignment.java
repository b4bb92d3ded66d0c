package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.CodegenException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One entry of a setting whose entries are {@code key=value}. */
public record Assignment(String setting, String key, String value) {

    static Assignment parse(String setting, String entry) {
        return parse(setting, entry, '"' + entry + '"');
    }

    private static Assignment parse(String setting, String entry, String shown) {
        int equals = entry.indexOf('=');
        if (equals < 0 || entry.substring(0, equals).isBlank()) {
            throw new CodegenException(
                    "Each of " + setting + " must be of the form key=value, and " + shown + " is not.");
        }
        return new Assignment(
                setting,
                entry.substring(0, equals).strip(),
                entry.substring(equals + 1).strip());
    }

    /** An error does not show the entry, which can hold a password. */
    public static Map<String, String> toMap(String setting, List<String> entries) {
        Map<String, String> map = new HashMap<>();
        for (int i = 0; i < entries.size(); i++) {
            Assignment entry = parse(setting, entries.get(i), "number " + (i + 1));
            map.put(entry.key, entry.value);
        }
        return map;
    }

    CodegenException refusal(String problem) {
        return new CodegenException("In " + setting + ", \"" + key + "=" + value + "\" " + problem);
    }
}
