package dev.rowloom.spring.internal.mvc;

import dev.rowloom.InvalidQueryException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/**
 * Keeps bad input from an application's handler of all exceptions, which would make it a 500. A handler that names
 * {@link InvalidQueryException} still wins, which an order on {@link InvalidQueryAdvice} would not allow.
 */
public final class CatchAllGuard implements HandlerExceptionResolver, Ordered {

    private final ApplicationContext context;
    private final HandlerMethod advice;
    private final ObjectProvider<HandlerExceptionResolver> springs;
    private final Map<Class<?>, Boolean> handledByApplication = new ConcurrentHashMap<>();

    public CatchAllGuard(
            ApplicationContext context, InvalidQueryAdvice advice, ObjectProvider<HandlerExceptionResolver> springs) {
        this.context = context;
        this.advice = new HandlerMethod(
                advice,
                Objects.requireNonNull(ReflectionUtils.findMethod(
                        InvalidQueryAdvice.class,
                        "invalidQuery",
                        InvalidQueryException.class,
                        HttpServletResponse.class)));
        this.springs = springs;
    }

    /** Just before Spring's own resolver. */
    @Override
    public int getOrder() {
        return -1;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception failure) {
        if (!(failure instanceof InvalidQueryException)
                || !(handler instanceof HandlerMethod method)
                || handledByApplication.computeIfAbsent(method.getBeanType(), this::hasOwnHandler)) {
            return null;
        }
        HandlerExceptionResolver resolver = springs.getIfAvailable();
        // Spring looks first in the class of the handler that failed.
        return resolver == null ? null : resolver.resolveException(request, response, advice, failure);
    }

    private boolean hasOwnHandler(Class<?> controller) {
        return namesTheException(controller)
                || ControllerAdviceBean.findAnnotatedBeans(context).stream()
                        .filter(bean -> bean.isApplicableToBeanType(controller))
                        .map(ControllerAdviceBean::getBeanType)
                        .anyMatch(type -> type != null && type != InvalidQueryAdvice.class && namesTheException(type));
    }

    private static boolean namesTheException(Class<?> type) {
        ReflectionUtils.MethodFilter names = method -> {
            ExceptionHandler handles = AnnotatedElementUtils.findMergedAnnotation(method, ExceptionHandler.class);
            return handles != null
                    && List.of(handles.value().length == 0 ? method.getParameterTypes() : handles.value())
                            .contains(InvalidQueryException.class);
        };
        return !MethodIntrospector.selectMethods(type, names).isEmpty();
    }
}
