package dev.rowloom.fuzz;

import static dev.rowloom.fuzz.Specimen.SPECIMEN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Sends any bytes through each parser of requests, and runs what it accepts on a database. A target returns whether its
 * input was accepted, and throws if anything but the documented refusal comes back.
 */
public final class RequestTargets {

    private final Select<Map<String, Object>> plain;
    private final Select<Map<String, Object>> encrypted;
    private final Resources resources;
    private final Map<String, String> realCursors = new HashMap<>();
    private final byte[] realEncrypted;

    public RequestTargets(Database database) {
        Specimen.fill(database);
        QueryConnection db = database.builder().allowLikePatterns(true).build();
        plain = db.selectFrom(SPECIMEN).select(Specimen.projection());
        encrypted = database.builder()
                .cursorSecret("a secret for the fuzzer")
                .build()
                .selectFrom(SPECIMEN)
                .select(Specimen.projection());
        resources = Resources.of(db, List.of(Specimen.resource()));
        realEncrypted = Base64.getUrlDecoder()
                .decode(encrypted.executeSearch(page("name")).next().orElseThrow());
    }

    /** The bytes are the body of a search. */
    public boolean body(byte[] input) {
        return accepts(() -> {
            try {
                walk(SearchRequest.fromJson(new ByteArrayInputStream(input), RequestLimits.DEFAULTS));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    public boolean filter(byte[] input) {
        return parameter("filter", input);
    }

    public boolean sort(byte[] input) {
        return parameter("sort", input);
    }

    public boolean fields(byte[] input) {
        return parameter("fields", input);
    }

    /** The bytes choose the parts of a search. */
    public boolean drawnSearch(byte[] input) {
        return accepts(() -> walk(SearchRequest.fromJson(DrawnSearch.json(new Draws(input)))));
    }

    /** The bytes are the text of a cursor, and then the content of one whose checksum is right. */
    public boolean cursor(byte[] input) {
        boolean asText = accepts(() -> plain.executeSearch(page("name").withAfter(text(input))));
        boolean asContent = accepts(() -> plain.executeSearch(page("name").withBefore(Forgery.sealed(input))));
        return asText || asContent;
    }

    /** The bytes choose a sort, and changes to one of its cursors. */
    public boolean forgedCursor(byte[] input) {
        Draws draws = new Draws(input);
        String sort = (draws.oneIn(4) ? "parent." : "")
                + draws.oneOf(EdgeValues.FIELDS)
                + draws.oneOf(List.of("", " desc", " asc nulls last insensitive"));
        Forgery forgery = new Forgery(realCursor(sort));
        do {
            forgery.change(draws);
        } while (draws.oneIn(3));
        return follows(sort, forgery.text(), draws.oneIn(2));
    }

    /** Puts each edge value of each type first in a cursor of each field, and returns how many were accepted. */
    public int everyEdgeCursor() {
        int accepted = 0;
        for (String field : EdgeValues.FIELDS) {
            for (char tag : EdgeValues.TAGS) {
                for (String value : EdgeValues.BY_TAG.get(tag)) {
                    accepted += follows(
                                    field,
                                    new Forgery(realCursor(field))
                                            .set(0, tag, value)
                                            .text(),
                                    true)
                            ? 1
                            : 0;
                }
            }
        }
        return accepted;
    }

    /** The bytes are laid over a real cursor, and may lengthen it. It must open only if none of its bits has changed. */
    public boolean encryptedCursor(byte[] input) {
        byte[] bytes = Arrays.copyOf(realEncrypted, Math.max(realEncrypted.length, input.length));
        for (int i = 0; i < input.length; i++) {
            bytes[i] ^= input[i];
        }
        String cursor = Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
        boolean accepted = accepts(() -> encrypted.executeSearch(page("name").withAfter(cursor)));
        assertThat(accepted).isEqualTo(Arrays.equals(bytes, realEncrypted));
        assertThat(accepts(() -> encrypted.executeSearch(page("name").withAfter(Forgery.sealed(input)))))
                .isFalse();
        return accepted;
    }

    /** The bytes are a decoded query string of JSON:API, after an id, a relationship and a question mark if it has them. */
    public boolean resourceQuery(byte[] input) {
        String[] url = text(input).split("\\?", 2);
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        for (String pair : url[url.length - 1].split("&", -1)) {
            String[] parts = pair.split("=", 2);
            parameters.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(parts.length == 1 ? "" : parts[1]);
        }
        ResourceRequest request = ResourceRequest.of(parameters);
        String[] path = url[0].split("/", 2);
        Function<ResourceRequest, ResourceDocument> read = asked -> url.length == 1
                ? resources.query("specimens", asked)
                : path.length == 1
                        ? resources.get("specimens", path[0], asked)
                        : resources.related("specimens", path[0], path[1], asked);
        List<ResourceRequest> next = new ArrayList<>();
        boolean accepted = accepts(() -> read.apply(request).next().ifPresent(next::add));
        next.forEach(link -> assertThat(read.apply(link).data()).isNotEmpty());
        return accepted;
    }

    private boolean follows(String sort, String cursor, boolean forward) {
        try {
            return accepts(() -> plain.executeSearch(
                    forward ? page(sort).withAfter(cursor) : page(sort).withBefore(cursor)));
        } catch (RuntimeException e) {
            throw new AssertionError("sort=" + sort + (forward ? "&after=" : "&before=") + cursor, e);
        }
    }

    private String realCursor(String sort) {
        return realCursors.computeIfAbsent(
                sort, absent -> plain.executeSearch(page(sort)).next().orElseThrow());
    }

    private boolean parameter(String name, byte[] input) {
        return accepts(() -> walk(SearchRequest.fromParameters(
                Map.of(name, List.of(text(input)), "size", List.of("3")), RequestLimits.DEFAULTS)));
    }

    /** The cursor that a page gives must open, and lead to rows. */
    private void walk(SearchRequest request) {
        plain.executeSearch(request).next().ifPresent(next -> {
            try {
                List<Map<String, Object>> rest =
                        plain.executeSearch(request.withAfter(next)).items();
                assertThat(!rest.isEmpty() || request.before().isPresent())
                        .as("a next page has rows")
                        .isTrue();
            } catch (InvalidQueryException e) {
                throw new AssertionError("A page's own cursor is refused", e);
            }
        });
    }

    private static SearchRequest page(String sort) {
        return SearchRequest.fromValues(Map.of("sort", sort, "size", 2, "fields", "id"));
    }

    private static String text(byte[] input) {
        return new String(input, StandardCharsets.UTF_8);
    }

    static boolean accepts(Runnable request) {
        try {
            request.run();
            return true;
        } catch (InvalidQueryException | ResourceException refusal) {
            assertThat(refusal.getMessage()).hasSizeLessThan(10_000).doesNotContain("\0", "\n");
            return false;
        }
    }
}
