package dev.rowloom.dynamic;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * One page of a {@link Search}. Jackson leaves out what is absent, and writes the page itself in every view.
 *
 * @param items the results, in order
 * @param next the cursor for the page after this one, if there is one. A page by number has no cursors
 * @param previous the cursor for the page before this one, if there is one
 * @param total the results of all pages, if the request has {@code page} or asks for {@code total}
 * @param facets for each field that the request names, in that order, its most frequent values
 * @param <T> what each result is
 */
@JsonView(Object.class)
public record SearchPage<T>(
        @JsonProperty("items") @JsonInclude List<T> items,

        @JsonProperty("next") @JsonInclude(JsonInclude.Include.NON_ABSENT)
        Optional<String> next,

        @JsonProperty("previous") @JsonInclude(JsonInclude.Include.NON_ABSENT)
        Optional<String> previous,

        @JsonProperty("total") @JsonInclude(JsonInclude.Include.NON_ABSENT)
        OptionalLong total,

        @JsonProperty("facets") @JsonInclude(JsonInclude.Include.NON_EMPTY)
        Map<String, List<Facet>> facets) {

    /** Creates a page. Null stands for no facets, so that a page can be read back from its JSON. */
    public SearchPage {
        facets = Objects.requireNonNullElse(facets, Map.of());
    }

    /** Returns the same page with a function applied to each item. */
    public <U> SearchPage<U> map(Function<? super T, ? extends U> function) {
        return new SearchPage<>(items.stream().<U>map(function).toList(), next, previous, total, facets);
    }
}
