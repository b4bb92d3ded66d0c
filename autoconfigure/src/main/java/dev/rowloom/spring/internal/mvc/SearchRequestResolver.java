package dev.rowloom.spring.internal.mvc;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.spi.web.SearchBinding;
import dev.rowloom.spring.internal.jackson.HandlerViews;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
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
        return SearchBinding.read(
                QueryStrings.parametersOf(request), request.getInputStream(), limits.obtain(), HandlerViews.current());
    }
}
