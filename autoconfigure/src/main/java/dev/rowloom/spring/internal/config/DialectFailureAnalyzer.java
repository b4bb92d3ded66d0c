package dev.rowloom.spring.internal.config;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.annotation.Order;

/** Explains a dialect that is misspelt, or that could not be detected for a query during the start. */
@Order(0) // before Spring Boot's analyzer of all binding failures
public final class DialectFailureAnalyzer implements FailureAnalyzer {

    /** Returns a dialect as a property has it. */
    public static String spelt(Dialect dialect) {
        return dialect.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        String choices =
                Stream.of(Dialect.values()).map(DialectFailureAnalyzer::spelt).collect(Collectors.joining(", "));
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            ConfigurationProperty property = cause instanceof BindException binding
                            && binding.getTarget().getType().toClass() == Dialect.class
                    ? binding.getProperty()
                    : null;
            if (property != null) {
                return new FailureAnalysis(
                        "Rowloom has no dialect \"" + property.getValue() + "\", which is the value of "
                                + property.getName() + " (" + property.getOrigin() + ").",
                        "Remove the property, so that the dialect is detected, or set it to one of " + choices + ".",
                        cause);
            }
            String message = String.valueOf(cause.getMessage());
            if (cause instanceof UnsupportedFeatureException && message.contains("rowloom.dialect")) {
                return new FailureAnalysis(
                        message,
                        "Check the data source's URL. If it is right, set rowloom.dialect, or"
                                + " rowloom.datasources.<name>.dialect for a data source that is not the primary one.",
                        cause);
            }
        }
        return null;
    }
}
