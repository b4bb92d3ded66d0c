package dev.rowloom.internal.save;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.JsonWriter;
import dev.rowloom.internal.request.Operands;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.tree.Documents;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.Document;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts the values of a patch to their fields' Java types. */
final class PatchValues {

    private final Operands operands;
    private final Documents documents;

    PatchValues(RequestPolicy policy) {
        // The limit on a text is for filters. What is written is bounded by the size of the request.
        this.operands = new Operands(policy.limits().with(Limit.MAX_TEXT_LENGTH, Integer.MAX_VALUE));
        this.documents = policy.documents();
    }

    Object convert(Object given, ValueType type, String path) {
        if (type.kind() != Kind.JSON) {
            return operands.convert(given, type, path);
        }
        String json = operands.text(JsonWriter.write(given), path);
        Adapter adapter = type.adapter();
        if (adapter == null || !(adapter.read() instanceof Document.Reader reader)) {
            return operands.convert(json, type, path);
        }
        Function<Object, @Nullable Object> reading = documents.reading(reader);
        try {
            return Objects.requireNonNull(reading.apply(json));
        } catch (RuntimeException e) {
            throw new InvalidQueryException(path, "It is not a value that this field can have.", List.of(), e);
        }
    }

    /** Returns the value of a JSON column, once an object of the patch is merged into its text. */
    Object merged(@Nullable String stored, Object patch, ValueType type, String path) {
        return convert(merge(stored == null ? null : JsonValues.parseStored(stored), patch), type, path);
    }

    @Nullable
    String textOf(@Nullable Object value, ValueType type) {
        Object stored = value == null ? null : Values.of(value, type).stored();
        return stored instanceof Document document ? documents.text(document) : (String) stored;
    }

    /** As RFC 7396 has it. */
    private static Object merge(@Nullable Object target, Object patch) {
        if (!(patch instanceof Map<?, ?> members)) {
            return patch;
        }
        Map<Object, @Nullable Object> merged = new LinkedHashMap<>(target instanceof Map<?, ?> old ? old : Map.of());
        members.forEach((name, value) -> {
            if (value == null) {
                merged.remove(name);
            } else {
                merged.put(name, merge(merged.get(name), value));
            }
        });
        return merged;
    }
}
