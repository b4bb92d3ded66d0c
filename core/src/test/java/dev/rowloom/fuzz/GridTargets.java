package dev.rowloom.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.dynamic.Facet;
import dev.rowloom.dynamic.Search;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Requests;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs searches with page numbers, free text and facets, and checks their parts against each other and against Java. */
public final class GridTargets {

    private static final List<String> SEARCHED =
            List.of("name", "big", "token", "parent.name", "children.name", "names");

    private final Select<Map<String, Object>> query;
    private final List<String> facets = new ArrayList<>(List.of("names"));

    /** The table must have been filled. */
    public GridTargets(Database database) {
        for (String owner : List.of("", "parent.", "children.")) {
            EdgeValues.FIELDS.stream()
                    .filter(field -> !field.equals("extra"))
                    .forEach(field -> facets.add(owner + field));
        }
        query = database.db()
                .selectFrom(Specimen.SPECIMEN)
                .select(Specimen.projection()
                        .searchableBy(SEARCHED.toArray(String[]::new))
                        .facetableBy(facets.toArray(String[]::new)));
    }

    /** The bytes are a decoded query string. */
    public boolean searchQuery(byte[] input) {
        return RequestTargets.accepts(() -> {
            Search<?> search = query.search(Requests.parameters(new String(input, StandardCharsets.UTF_8)));
            search.executePickedPage()
                    .total()
                    .ifPresent(total -> assertThat(total).isEqualTo(search.executeCount()));
        });
    }

    /** The bytes choose a filter, words, a facet and a page. */
    public boolean drawnGrid(byte[] input) {
        Draws draws = new Draws(input);
        String facet = draws.oneOf(facets);
        String q = draws.oneIn(2)
                ? ""
                : draws.oneIn(4) ? draws.text() : draws.oneOf(List.of("NAME 2", "3", "0002-", "me 1 4", "%", "1099"));
        int page = 1 + draws.below(3);
        Object filter = draws.oneIn(2) ? Map.of() : DrawnSearch.filter(draws);
        return RequestTargets.accepts(() -> {
            Search<Map<String, Object>> search = query.search(SearchRequest.fromValues(
                    Map.of("filter", filter, "q", q, "facets", facet, "page", page, "size", 2)));
            SearchPage<Map<String, Object>> read = search.executePage();
            List<Map<String, Object>> all = new ArrayList<>();
            search.executeEach(all::add);

            assertThat(read.total()).hasValue(all.size());
            assertThat(idsOf(read.items()))
                    .isEqualTo(idsOf(all.stream().skip(2L * (page - 1)).limit(2).toList()));
            if (q.matches("[!-~ ]*")) {
                List<Map<String, Object>> filtered = query.search(SearchRequest.fromValues(Map.of("filter", filter)))
                        .executePage()
                        .items();
                assertThat(idsOf(all))
                        .isEqualTo(idsOf(filtered.stream()
                                .filter(row -> hasEachWord(row, q))
                                .toList()));
            }
            if (!filter.toString().contains(facet.substring(facet.indexOf('.') + 1) + "=")) {
                assertThat(read.facets().get(facet).stream()
                                .collect(Collectors.toMap(each -> textOf(each.value()), Facet::count)))
                        .as(facet)
                        .isEqualTo(all.stream()
                                .flatMap(row -> valuesAt(row, facet).distinct())
                                .collect(Collectors.groupingBy(value -> value, Collectors.counting())));
            }
        });
    }

    private static List<Object> idsOf(List<Map<String, Object>> rows) {
        return rows.stream().map(row -> row.get("id")).toList();
    }

    private static boolean hasEachWord(Map<String, Object> row, String q) {
        return Stream.of(q.toLowerCase(Locale.ROOT).split(" ", -1))
                .filter(word -> !word.isEmpty())
                .allMatch(word ->
                        SEARCHED.stream().flatMap(path -> valuesAt(row, path)).anyMatch(value -> value.contains(word)));
    }

    private static Stream<String> valuesAt(Object value, String path) {
        if (value instanceof List<?> list) {
            return list.stream().flatMap(element -> valuesAt(element, path));
        }
        String[] steps = path.split("\\.", 2);
        return value instanceof Map<?, ?> object
                ? valuesAt(object.get(steps[0]), steps[steps.length - 1])
                : Stream.ofNullable(value).map(GridTargets::textOf);
    }

    private static String textOf(Object value) {
        return value instanceof byte[] bytes ? Arrays.toString(bytes) : value.toString();
    }
}
