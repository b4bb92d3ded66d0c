package dev.rowloom.internal.resource;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.request.Operands;
import dev.rowloom.internal.resource.definition.Definition;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Converts between the id column's values and their text. A value has one text, so "07" names no object. */
public final class Ids {

    private static final Operands OPERANDS = new Operands(RequestLimits.DEFAULTS);

    private static final Pattern NOT_A_SEGMENT = Pattern.compile("^\\.{0,2}$|[/\\\\;%\\p{Cc}\\p{Zl}\\p{Zp}]");

    private Ids() {}

    public static String text(Definition resource, Object value) {
        return Operands.written(value, resource.id().type()).toString();
    }

    /** Returns null if no object can have this id. */
    public static @Nullable Object parse(Definition resource, String text) {
        try {
            Object value = OPERANDS.convert(text, resource.id().type(), Definition.ID);
            return text(resource, value).equals(text) ? value : null;
        } catch (InvalidQueryException malformed) {
            return null;
        }
    }

    /** Tells whether servers and firewalls let an id through as one segment of a path, even when it is encoded. */
    public static boolean fitsInPath(String id) {
        return !NOT_A_SEGMENT.matcher(id).find();
    }
}
