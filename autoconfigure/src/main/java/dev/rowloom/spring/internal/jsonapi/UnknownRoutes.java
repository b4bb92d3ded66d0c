package dev.rowloom.spring.internal.jsonapi;

import dev.rowloom.spi.web.JsonApiException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatus;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.NoHandlerFoundException;
import org.springframework.web.servlet.resource.NoResourceFoundException;
import org.springframework.web.util.UrlPathHelper;

/** Answers a URL that nothing serves with an error document. A catch-all route would hide the application's files. */
public final class UnknownRoutes implements HandlerExceptionResolver, Ordered {

    private final String prefix;

    public UnknownRoutes(String prefix) {
        this.prefix = prefix;
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception failure) {
        if (!(failure instanceof NoResourceFoundException || failure instanceof NoHandlerFoundException)
                || !isForTheApi(request)) {
            return null;
        }
        try {
            Replies.send(
                    Replies.error(new JsonApiException(
                            HttpStatus.NOT_FOUND.value(), Map.of(), "No resource type or relationship has this URL.")),
                    request,
                    response);
            return new ModelAndView();
        } catch (IOException clientIsGone) {
            return null;
        }
    }

    private boolean isForTheApi(HttpServletRequest request) {
        return prefix.isEmpty()
                ? !Negotiation.accepted(request).isEmpty()
                : (UrlPathHelper.defaultInstance.getLookupPathForRequest(request) + "/").startsWith(prefix + "/");
    }
}
