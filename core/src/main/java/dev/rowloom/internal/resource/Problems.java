package dev.rowloom.internal.resource;

import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.resource.ResourceException;
import java.util.ArrayList;
import java.util.List;

/** Gathers all that is wrong with one write. */
public final class Problems {

    public static final String DATA = "/data";

    /** Each is far longer than what caused it, so all those of a large body would fill the heap. */
    private static final int MOST = 100;

    private final List<ResourceException.Problem> found = new ArrayList<>();

    public static ResourceException one(ResourceException.Reason reason, String pointer, String detail) {
        return new ResourceException(List.of(new ResourceException.Problem(reason, pointer, detail)), null);
    }

    public static ResourceException notFound(String detail) {
        return one(ResourceException.Reason.NOT_FOUND, "", detail);
    }

    public static ResourceException noSuchObject(Definition resource) {
        return notFound("The type \"" + resource.type() + "\" has no object with this id.");
    }

    public static ResourceException forbidden(String detail) {
        return one(ResourceException.Reason.FORBIDDEN, "", detail);
    }

    public void add(ResourceException.Reason reason, String pointer, String detail) {
        found.add(new ResourceException.Problem(reason, pointer, detail));
        if (found.size() == MOST) {
            throwIfAny();
        }
    }

    public void throwIfAny() {
        if (!found.isEmpty()) {
            throw new ResourceException(found, null);
        }
    }
}
