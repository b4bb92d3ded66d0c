package dev.rowloom.internal.resource.read;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import dev.rowloom.resource.ResourceRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The page that a request asks for.
 *
 * @param number from 1, or 0 to page by cursor
 */
public record PageChoice(int size, long number, @Nullable String cursor, boolean forward) {

    private static final Pattern DIGITS = Pattern.compile("0*+[1-9]\\d*+");
    private static final int MOST_DIGITS = 10;
    private static final Set<String> POSITIONS = Set.of(Parameters.NUMBER, Parameters.AFTER, Parameters.BEFORE);

    /** The cause of an error that JSON:API's cursor profile has a type for. */
    public static final class ProfileError extends RuntimeException {

        private static final long serialVersionUID = 1L;

        private final int largestSize;

        ProfileError(String type, int largestSize) {
            super(type, null, false, false);
            this.largestSize = largestSize;
        }

        /** Returns the limit that the size passed, or 0 if the error is another. */
        public int largestSize() {
            return largestSize;
        }
    }

    static PageChoice of(Parameters parameters, ResourceRegistry catalog, Definition resource) {
        int largest = catalog.largestSize(resource);
        long size = positive(parameters, Parameters.SIZE, catalog.standardSize(resource));
        if (size > largest) {
            throw new InvalidQueryException(
                    Parameters.SIZE,
                    "It passes the limit of " + largest + " results in a page.",
                    List.of(),
                    new ProfileError("max-size-exceeded", largest));
        }
        String after = cursor(parameters, Parameters.AFTER);
        String before = cursor(parameters, Parameters.BEFORE);
        if (after != null && before != null) {
            throw new InvalidQueryException(
                    Parameters.BEFORE,
                    "A page is either after a cursor or before one. Give only one of the two.",
                    List.of(),
                    new ProfileError("range-pagination-not-supported", 0));
        }
        long number = positive(parameters, Parameters.NUMBER, 0);
        if (number > 0 && (after != null || before != null)) {
            throw Invalid.at(
                    Parameters.NUMBER,
                    "A page is chosen either by its number or by a cursor. Give only one of the two.");
        }
        Invalid.requireWithin(
                catalog.policy().limits(),
                Limit.MAX_OFFSET,
                (number - 1) * size,
                Parameters.NUMBER,
                "results before a page. Page by cursor to go further");
        return new PageChoice((int) size, number, before == null ? after : before, before == null);
    }

    public boolean isByNumber() {
        return number > 0;
    }

    /** Returns the same page for a list that has no cursors. */
    PageChoice byNumber() {
        if (cursor != null) {
            throw Invalid.at(
                    forward ? Parameters.AFTER : Parameters.BEFORE,
                    "In this order the list has no cursors. Follow its links, or give a sort.");
        }
        return new PageChoice(size, Math.max(1, number), null, true);
    }

    /** Returns the number of the last page, which is 1 for an empty list. */
    public long lastOf(long total) {
        return Math.max(1, (total + size - 1) / size);
    }

    /** Returns the request for the first page of the same list. */
    public static ResourceRequest start(ResourceRequest request) {
        Map<String, List<String>> others = new LinkedHashMap<>(request.parameters());
        others.keySet().removeAll(POSITIONS);
        return ResourceRequest.of(others);
    }

    /** Returns the request for another page of the same list. */
    public static ResourceRequest turn(ResourceRequest request, String parameter, Object value) {
        return start(request).with(parameter, value.toString());
    }

    /** Returns a request for the page that another one asks for. */
    public static ResourceRequest turnLike(ResourceRequest request, ResourceRequest other) {
        Map<String, List<String>> parameters =
                new LinkedHashMap<>(start(request).parameters());
        other.parameters().forEach((name, values) -> {
            if (POSITIONS.contains(name)) {
                parameters.put(name, values);
            }
        });
        return ResourceRequest.of(parameters);
    }

    /** Returns a failure of a page with the name of its parameter. */
    static InvalidQueryException blame(InvalidQueryException failure) {
        return switch (failure.path()) {
            case "size", "after", "before" -> Parameters.blame("page[" + failure.path() + "]", failure);
            case Parameters.SORT ->
                new InvalidQueryException(
                        Parameters.SORT, failure.problem(), List.of(), new ProfileError("unsupported-sort", 0));
            default -> failure;
        };
    }

    private static long positive(Parameters parameters, String name, long otherwise) {
        String text = parameters.single(name);
        if (text == null) {
            return otherwise;
        }
        if (!DIGITS.matcher(text).matches()) {
            throw Invalid.at(name, "It must be a whole number from 1, in digits only.");
        }
        String digits = text.replaceFirst("^0+", "");
        return Math.min(
                digits.length() > MOST_DIGITS ? Long.MAX_VALUE : Long.parseLong(digits), Integer.MAX_VALUE + 1L);
    }

    private static @Nullable String cursor(Parameters parameters, String name) {
        String cursor = parameters.single(name);
        if (cursor != null && cursor.isBlank()) {
            throw Invalid.at(name, "It is empty. Send a cursor from an earlier page, or leave it out.");
        }
        return cursor;
    }
}
