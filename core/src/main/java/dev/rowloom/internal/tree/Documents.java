package dev.rowloom.internal.tree;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.execution.JsonConverter;
import dev.rowloom.internal.type.Document;
import dev.rowloom.internal.type.UnreadableValue;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies a connection's JSON converter, if it has one, to the documents of a statement. */
public final class Documents {

    private final @Nullable JsonConverter converter;
    private final Serialization serialization;

    public Documents(@Nullable JsonConverter converter, Serialization serialization) {
        this.converter = converter;
        this.serialization = serialization;
    }

    /** Puts into the slots of one execution the text of each document, and the functions that read or show objects. */
    public Object[] resolve(Object[] slots) {
        for (int i = 0; i < slots.length; i++) {
            if (slots[i] instanceof Document.Reader reader) {
                slots[i] = reading(reader);
            } else if (slots[i] instanceof Presenter presenter) {
                slots[i] = presenter.maker().apply(serialization.inView(null));
            } else if (slots[i] instanceof Value value && value.stored() instanceof Document document) {
                slots[i] = new Value(value.given(), text(document), value.type());
            }
        }
        return slots;
    }

    public String text(Document document) {
        JsonConverter json = converterFor(document.type());
        String text;
        try {
            text = Objects.requireNonNull(json.toJson(document.value(), document.type()), "The converter gave null");
        } catch (IOException | RuntimeException e) {
            throw new QueryDefinitionException(
                    "The JSON converter cannot write a " + document.type().getTypeName() + ". See the cause.", e);
        }
        return Values.wellFormed(text);
    }

    /** Returns the function from a document's text to its object, which is null for JSON's null. */
    public Function<Object, @Nullable Object> reading(Document.Reader reader) {
        JsonConverter json = converterFor(reader.type());
        return text -> {
            Object value;
            try {
                value = json.fromJson((String) text, reader.type());
            } catch (IOException | RuntimeException e) {
                throw new UnreadableValue(
                        "the JSON converter cannot read it as a "
                                + reader.type().getTypeName() + ". See the cause.",
                        e);
            }
            return value == null ? null : reader.then().apply(value);
        };
    }

    private JsonConverter converterFor(Type type) {
        if (converter == null) {
            throw new QueryDefinitionException(
                    "jsonOf(" + type.getTypeName() + ") needs a JSON converter, and the connection has none."
                            + " Call jsonConverter(..) on its builder. With Spring Boot, add Jackson or a JsonConverter bean.");
        }
        return converter;
    }
}
