package dev.rowloom.demo;

import static dev.rowloom.Dsl.arg;
import static dev.rowloom.Dsl.buildFragmentWithArgsIfValue;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.sqlComment;
import static dev.rowloom.Dsl.valueArg;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.INT;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.fragment.Fragment2;
import dev.rowloom.statement.QueryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.servlet.HandlerMapping;

/** The beans that Rowloom picks up. */
@Configuration(proxyBeanMethods = false)
class QueryBeans {

    /** Tests that a length in milliseconds is at least so many minutes. It is skipped if no minutes are given. */
    @Bean
    Fragment2<Expr<Integer>, Integer, Condition> lastsMinutes() {
        return buildFragmentWithArgsIfValue(arg(INT), valueArg(INT.optional()))
                .as((milliseconds, minutes) ->
                        fragmentWithType(BOOLEAN).sql("{0} / 60000 >= {1}", milliseconds, minutes));
    }

    /** Shows in the database's own logs which route sent a statement. */
    @Bean
    QueryCustomizer routeComment() {
        return query -> {
            RequestAttributes request = RequestContextHolder.getRequestAttributes();
            Object route = request == null
                    ? null
                    : request.getAttribute(
                            HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE, RequestAttributes.SCOPE_REQUEST);
            return route == null ? query : query.afterQuery(sqlComment("route", route.toString()));
        };
    }
}
