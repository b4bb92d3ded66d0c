package dev.rowloom.spring.internal.jackson;

import dev.rowloom.internal.request.PickedMap;
import dev.rowloom.internal.tree.Serialization;
import java.lang.reflect.Member;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What is asked of the application's mapper, in terms that fit both Jackson 2 and Jackson 3. */
public interface JacksonMapper {
    /** Returns the properties that are written of a class, or none if a serializer of its own writes it whole. */
    List<Property> propertiesOf(Class<?> type, @Nullable Property holder);

    Class<?> serializerOf(Class<?> type);

    /** Returns the member that has {@code JsonValue}, or null. */
    @Nullable
    Member jsonValueOf(Class<?> type);

    String write(Object value, @Nullable Class<?> view);

    /** Returns a map that Jackson writes by the properties that a function finds for its places. */
    PickedMap picked(
            Map<String, @Nullable Object> values,
            Map<String, Serialization.Place> places,
            Set<String> written,
            Function<Serialization.Place, @Nullable Property> properties);

    /** A picked map as the whole body of a response. */
    interface Body {
        boolean isWrittenBy(Class<?> converter);

        /** Returns what Jackson writes in the same way, and is no map. */
        Object asValue();
    }

    /**
     * A serializer that a property has in place of the mapper's for its type, or that of its elements.
     *
     * @param likeMappers whether it is only another instance of the mapper's
     */
    record OwnSerializer(Class<?> serializer, Class<?> type, boolean likeMappers) {}

    /** What the filter of a class does with a property. */
    enum Filtering {
        /** It is written. */
        KEEPS,
        /** It is left out. */
        DROPS,
        /** It may go by the object, or be chosen for each response. */
        UNKNOWN
    }

    /** A property that is written. */
    interface Property {
        String name();

        Member member();

        /** Tells whether it is in a view, or for null in the mapper's own, if that has one. */
        boolean isInView(@Nullable Class<?> view);

        List<OwnSerializer> serializers();

        /** Tells whether something other than a serializer, such as a converter, changes what is written. */
        boolean isTransformed();

        boolean isFormatted();

        /** Tells whether it leaves out some properties of its value. */
        boolean narrows();

        boolean leavesOut(String key);

        Filtering filtering();

        /** Returns an object's JSON with only this property. */
        String write(@Nullable Object value, @Nullable Object owner, @Nullable Class<?> view);
    }
}
