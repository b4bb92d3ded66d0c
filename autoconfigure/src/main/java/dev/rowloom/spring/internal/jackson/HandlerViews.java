package dev.rowloom.spring.internal.jackson;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;

/** Finds the {@code JsonView} in which Spring MVC will write the response to this thread's request. */
public final class HandlerViews {
    private static final boolean HAS_MVC =
            ClassUtils.isPresent("org.springframework.web.servlet.HandlerMapping", HandlerViews.class.getClassLoader());

    private static final Map<Method, Optional<Class<?>>> KNOWN = new ConcurrentReferenceHashMap<>();

    private HandlerViews() {}

    public static @Nullable Class<?> current() {
        Method handler = HAS_MVC ? Mvc.handler() : null;
        return handler == null ? null : viewOf(handler);
    }

    public static @Nullable Class<?> viewOf(Method handler) {
        return KNOWN.computeIfAbsent(handler, HandlerViews::of).orElse(null);
    }

    private static Optional<Class<?>> of(Method handler) {
        return MergedAnnotations.from(handler, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .get("com.fasterxml.jackson.annotation.JsonView")
                .getValue("value", Class[].class)
                .flatMap(views -> Stream.<Class<?>>of(views).findFirst());
    }

    /** Is loaded only if Spring MVC is there. */
    private static final class Mvc {
        static @Nullable Method handler() {
            RequestAttributes request = RequestContextHolder.getRequestAttributes();
            try {
                return request != null
                                && request.getAttribute(
                                                HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE,
                                                RequestAttributes.SCOPE_REQUEST)
                                        instanceof HandlerMethod handler
                        ? handler.getMethod()
                        : null;
            } catch (IllegalStateException answered) {
                return null; // a task has outlived its request
            }
        }
    }
}
