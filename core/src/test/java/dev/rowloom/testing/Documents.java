package dev.rowloom.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rowloom.QueryConnection;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceObject;
import dev.rowloom.resource.ResourceRequest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** For resources in tests: requests as query strings, and results as short text. */
public final class Documents {

    private Documents() {}

    /** Takes a query string that needs no decoding. */
    public static ResourceRequest ask(String query) {
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        for (String pair : query.isEmpty() ? new String[0] : query.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            parameters.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(parts[1]);
        }
        return ResourceRequest.of(parameters);
    }

    public static String ids(ResourceDocument document) {
        return document.data().stream().map(object -> object.id().id()).collect(Collectors.joining(" "));
    }

    /** Writes each object as "books/1 title=Moss author:1 tags:a,b+", where the plus means that there are more. */
    public static List<String> shown(List<ResourceObject> objects) {
        return objects.stream()
                .map(object -> {
                    StringJoiner text = new StringJoiner(" ")
                            .add(object.id().type() + "/" + object.id().id());
                    object.attributes().forEach((name, value) -> text.add(name + "=" + value));
                    object.relationships()
                            .forEach((name, linkage) -> text.add(name + ":"
                                    + linkage.targets().stream()
                                            .map(ResourceId::id)
                                            .collect(Collectors.joining(",")) + (linkage.more() ? "+" : "")));
                    return text.toString();
                })
                .toList();
    }

    public static List<ResourceId> targets(String type, String... ids) {
        return Stream.of(ids).map(id -> new ResourceId(type, id)).toList();
    }

    /** Follows the pages forwards and then back, and returns the ids, which must be the same both ways. */
    public static String walk(Function<ResourceRequest, ResourceDocument> read, String query) {
        List<String> there = new ArrayList<>();
        ResourceDocument page = read.apply(ask(query));
        assertThat(page.previous()).isEmpty();
        for (; page.next().isPresent(); page = read.apply(page.next().get())) {
            there.add(ids(page));
        }
        there.add(ids(page));
        List<String> back = new ArrayList<>(List.of(ids(page)));
        while (page.previous().isPresent()) {
            page = read.apply(page.previous().get());
            back.add(0, ids(page));
        }
        assertThat(back).isEqualTo(there);
        return String.join(" | ", there);
    }

    /** Each problem is given as its reason, and its pointer if it has one. */
    public static ResourceException assertProblems(
            org.assertj.core.api.ThrowableAssert.ThrowingCallable work, String... problems) {
        ResourceException failure = catchThrowableOfType(ResourceException.class, work);
        assertThat(failure).isNotNull();
        assertThat(failure.problems().stream().map(problem -> (problem.reason() + " " + problem.pointer()).strip()))
                .containsExactly(problems);
        return failure;
    }

    /** Returns a connection that adds the SQL of each statement to a list. */
    public static QueryConnection recording(Database database, List<String> statements) {
        return database.builder()
                .listener(execution -> {
                    statements.add(execution.sql().text());
                    return outcome -> {};
                })
                .build();
    }
}
