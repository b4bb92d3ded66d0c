package dev.rowloom.spring;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.statement.OffsetPage;
import dev.rowloom.statement.Select;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;

/**
 * Applies Spring Data's paging and sorting to a query. It needs Spring Data Commons. Both are untrusted input: a property
 * must be a field that the projection shows, and a page must be within the limits.
 */
public final class SpringData {

    private static final Pattern SEPARATOR = Pattern.compile("[\\s\\p{Z},]");

    private SpringData() {}

    /**
     * Runs the query for one page, with its total. The query must have no limit or offset, unless the request is unpaged.
     *
     * @throws InvalidQueryException if the sort is wrong, or the page passes a limit
     */
    public static <R> Page<R> page(Select<R> query, Pageable pageable) {
        Select<R> sorted = sorted(query, pageable.getSort());
        OffsetPage<R> page = pageable.isPaged()
                ? sorted.executeSelectPage(pageable.getOffset(), pageable.getPageSize())
                : sorted.executeSelectPage();
        return new PageImpl<>(page.items(), pageable, page.count());
    }

    /**
     * Runs {@link #page(Select, Pageable)} for the results that match a request's {@code filter} and {@code q}. Both
     * arguments can be those of one handler method. The request's sort counts if the page has none.
     *
     * @throws InvalidQueryException if either is wrong, or the request asks for what a {@code Page} cannot give: fields,
     *     facets, a cursor or another size
     */
    public static <R> Page<R> page(Select<R> query, Pageable pageable, SearchRequest request) {
        refuseIf(!request.fields().isEmpty(), "fields");
        refuseIf(!request.facets().isEmpty(), "facets");
        refuseIf(request.after().isPresent(), "after");
        refuseIf(request.before().isPresent(), "before");
        if (request.size()
                .filter(size -> pageable.isUnpaged() || size != pageable.getPageSize())
                .isPresent()) {
            throw new InvalidQueryException(
                    "size",
                    "It is not the size of the page. Give it in the query string, within the server's limit.",
                    List.of());
        }
        Select<R> matching = query.filteredBy(request);
        return page(
                pageable.getSort().isSorted()
                        ? matching
                        : matching.orderByFromStringIfValue(request.sort().orElse(null)),
                pageable);
    }

    private static void refuseIf(boolean asked, String key) {
        if (asked) {
            throw new InvalidQueryException(key, "This endpoint does not take it. Leave it out.", List.of());
        }
    }

    /**
     * Appends a sort to the query's own order, with its case and its place for nulls.
     *
     * @throws InvalidQueryException if a property is not a sortable field
     */
    public static <R> Select<R> sorted(Select<R> query, Sort sort) {
        return query.orderByFromStringIfValue(
                sort.stream().map(SpringData::clause).collect(Collectors.joining(",")));
    }

    private static String clause(Sort.Order order) {
        if (SEPARATOR.matcher(order.getProperty().strip()).find()) {
            throw new InvalidQueryException(
                    "sort", "A property has a space or a comma. Write it as in sort=name,desc.", List.of());
        }
        String nulls = switch (order.getNullHandling()) {
            case NATIVE -> "";
            case NULLS_FIRST -> " nulls first";
            case NULLS_LAST -> " nulls last";
        };
        return order.getProperty()
                + (order.isDescending() ? " desc" : order.getProperty().startsWith("-") ? "" : " asc")
                + nulls
                + (order.isIgnoreCase() ? " insensitive" : "");
    }
}
