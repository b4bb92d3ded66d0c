package dev.rowloom.spring.internal.mvc;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.SearchRequests;
import dev.rowloom.spring.internal.jackson.HandlerViews;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;

/** Binds a search request from the query string and from the raw body, which may share it but not repeat each other. */
public final class SearchRequestResolver implements HandlerMethodArgumentResolver {

    private final SingletonSupplier<RequestLimits> limits;

    public SearchRequestResolver(ObjectProvider<QueryConnection> connections) {
        this.limits = SingletonSupplier.of(() -> {
            QueryConnection db = connections.getIfUnique();
            return db == null ? RequestLimits.DEFAULTS : db.limits();
        });
    }

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return parameter.getParameterType() == SearchRequest.class;
    }

    @Override
    public SearchRequest resolveArgument(
            MethodParameter parameter,
            @Nullable ModelAndViewContainer container,
            NativeWebRequest web,
            @Nullable WebDataBinderFactory binders)
            throws IOException {
        HttpServletRequest request = Objects.requireNonNull(web.getNativeRequest(HttpServletRequest.class));
        Invalid.requireWellEncoded(request.getQueryString());
        boolean form =
                StringUtils.startsWithIgnoreCase(request.getContentType(), MediaType.APPLICATION_FORM_URLENCODED_VALUE)
                        || StringUtils.startsWithIgnoreCase(request.getContentType(), "multipart/");
        if (form && !request.getMethod().equals("GET") && request.getContentLengthLong() != 0) {
            // The server may have read the body already, and drops the parameters that it cannot decode.
            throw new InvalidQueryException(
                    "",
                    "A search cannot be sent as a form. Send JSON with the header Content-Type: application/json, or use the query string.",
                    List.of());
        }
        SearchRequest body = SearchRequest.fromJson(request.getInputStream(), limits.obtain());
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        parametersOf(request).forEach((name, values) -> parameters.put(name, List.of(values)));
        Map<String, Object> merged = partsOf(SearchRequest.fromParameters(parameters, limits.obtain()));
        partsOf(body).forEach((name, value) -> {
            if (merged.put(name, value) != null) {
                throw new InvalidQueryException(
                        name, "It is in both the body and the query string. Give it once.", List.of());
            }
        });
        return SearchRequests.fromValues(merged, 0).inView(HandlerViews.current());
    }

    private static Map<String, String[]> parametersOf(HttpServletRequest request) {
        try {
            return request.getParameterMap();
        } catch (IllegalStateException refusedByServer) {
            throw Invalid.unreadableQuery();
        }
    }

    private static Map<String, Object> partsOf(SearchRequest request) {
        Map<String, Object> parts = new HashMap<>();
        Optional.of(request.filter())
                .filter(filter -> !filter.isEmpty())
                .ifPresent(filter -> parts.put("filter", filter));
        Optional.of(request.fields())
                .filter(fields -> !fields.isEmpty())
                .ifPresent(fields -> parts.put("fields", fields));
        request.sort().ifPresent(sort -> parts.put("sort", sort));
        request.after().ifPresent(cursor -> parts.put("after", cursor));
        request.before().ifPresent(cursor -> parts.put("before", cursor));
        request.size().ifPresent(size -> parts.put("size", size));
        return parts;
    }
}
