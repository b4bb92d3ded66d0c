package dev.rowloom.spi.json;

import dev.rowloom.internal.reflect.JacksonAnnotations;
import java.lang.reflect.Member;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What Rowloom asks of the application's mapper, in terms that fit both Jackson 2 and Jackson 3. A starter implements it.
 * It gives only facts, and Rowloom decides from them which fields a request may name. All threads share one instance.
 */
public interface JacksonMapper {

    /** Tells whether a class is a part of Jackson, and not of the application. */
    static boolean isJacksons(Class<?> type) {
        return JacksonAnnotations.isJacksons(type);
    }

    /**
     * Returns the properties that are written of a class, or none if a serializer of its own writes it whole.
     *
     * @param holder the property whose value the object is, if any
     */
    List<Property> propertiesOf(Class<?> type, @Nullable Property holder);

    /** Returns the class of the serializer that writes a type. */
    Class<?> serializerOf(Class<?> type);

    /** Returns the member that has {@code JsonValue}, or null. */
    @Nullable
    Member jsonValueOf(Class<?> type);

    /** Returns a value's JSON with no root name, in a JSON view if one is given. */
    String write(Object value, @Nullable Class<?> view);

    /** Returns the JSON view in which this thread's response will be written, or null. */
    @Nullable
    Class<?> currentView();

    /** Returns a map that the mapper writes by the rules of its content's properties. */
    PickedMap picked(PickedMap.Content content);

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

    /** A property that is written. A starter implements it. */
    interface Property {

        /** Returns its name in JSON. */
        String name();

        /** Returns the method or field that gives its value. */
        Member member();

        /** Tells whether it is in a view, or for null in the mapper's own, if that has one. */
        boolean isInView(@Nullable Class<?> view);

        /** Returns the serializers of its value, elements and keys that are not the mapper's for their types. */
        List<OwnSerializer> serializers();

        /** Tells whether something other than a serializer, such as a converter, changes what is written. */
        boolean isTransformed();

        /** Tells whether it has a format, a serializer or a rule for when it is included. */
        boolean isFormatted();

        /** Tells whether it leaves out some properties of its value. */
        boolean narrows();

        /** Tells whether it leaves this key of its value out. */
        boolean leavesOut(String key);

        /** Returns what the filter of its class does with it. */
        Filtering filtering();

        /**
         * Returns an object's JSON with only this property, or with none if it cannot be written without its owner.
         *
         * @param owner the object, if it was made
         */
        String write(@Nullable Object value, @Nullable Object owner, @Nullable Class<?> view);
    }
}
