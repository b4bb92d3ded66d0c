package dev.rowloom.internal.resource.write;

import dev.rowloom.internal.resource.Problems;
import dev.rowloom.internal.resource.read.FirstTargets;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a write, as they were sent.
 *
 * @param givenId null if there is none
 */
public record Input(
        @Nullable String givenId, Map<String, @Nullable Object> attributes, Map<String, Targets> relationships)
        implements ResourceInput {

    public static final Input EMPTY = new Input(null, Map.of(), Map.of());

    /**
     * What was sent for a relationship: an array, or else one target or none.
     *
     * @param partial whether it says that it is one page of several
     */
    public record Targets(List<ResourceId> ids, boolean array, boolean partial) {}

    /** Returns the JSON pointer of a member of the resource object's attributes or relationships. */
    public static String pointer(String group, String name) {
        return Problems.DATA + "/" + group + "/" + name.replace("~", "~0").replace("/", "~1");
    }

    @Override
    public ResourceInput id(String id) {
        return new Input(Objects.requireNonNull(id, "id"), attributes, relationships);
    }

    @Override
    public ResourceInput attribute(String name, @Nullable Object value) {
        Map<String, @Nullable Object> more = new LinkedHashMap<>(attributes);
        more.put(name, value);
        return new Input(givenId, more, relationships);
    }

    @Override
    public ResourceInput toOne(String name, @Nullable ResourceId target) {
        return with(name, new Targets(target == null ? List.of() : List.of(target), false, false));
    }

    @Override
    public ResourceInput toMany(String name, List<ResourceId> targets) {
        return with(name, new Targets(List.copyOf(targets), true, targets instanceof FirstTargets));
    }

    private ResourceInput with(String name, Targets targets) {
        Map<String, Targets> more = new LinkedHashMap<>(relationships);
        more.put(name, targets);
        return new Input(givenId, attributes, more);
    }

    /** Frameworks log their arguments, and a value may be a password. */
    @Override
    public String toString() {
        return "ResourceInput[" + (attributes.size() + relationships.size()) + " fields]";
    }
}
