package dev.rowloom.spring.internal.observe;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.QueryExecution;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.execution.QueryOutcome;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/** Counts each execution, and records it as the observation {@code rowloom.query}, which becomes a timer and a span. */
public final class QueryObserver implements QueryListener {

    private final QueryStatistics statistics;
    private final Supplier<Dialect> dialect;
    private final SingletonSupplier<ObservationRegistry> registry;

    public QueryObserver(
            QueryStatistics statistics,
            Supplier<Dialect> dialect,
            ObjectProvider<ObservationRegistry> observations,
            ObjectProvider<MeterRegistry> meters) {
        this.statistics = statistics;
        this.dialect = dialect;
        this.registry = SingletonSupplier.of(() -> choose(observations.getIfUnique(), meters));
    }

    private static ObservationRegistry choose(
            @Nullable ObservationRegistry applications, ObjectProvider<MeterRegistry> meters) {
        if (applications != null && !applications.isNoop()) {
            return applications;
        }
        MeterRegistry timers = meters.getIfUnique();
        if (timers == null) {
            return applications == null ? ObservationRegistry.NOOP : applications;
        }
        ObservationRegistry own = ObservationRegistry.create();
        own.observationConfig().observationHandler(new DefaultMeterObservationHandler(timers));
        return own;
    }

    @Override
    public Consumer<QueryOutcome> started(QueryExecution execution) {
        QueryStatistics.Tally tally = statistics.started(execution);
        if (registry.obtain().isNoop()) {
            return tally::add;
        }
        QueryContext context = new QueryContext(execution, dialect);
        Observation observation = Observation.createNotStarted("rowloom.query", () -> context, registry.obtain())
                .contextualName(tally.name)
                .lowCardinalityKeyValues(tally.tags)
                .start();
        // The caller's code runs while a stream is open, and a scope would make its spans children of this one.
        Observation.Scope scope = execution.isStream() ? null : observation.openScope();
        return outcome -> {
            tally.add(outcome);
            context.ended(outcome);
            if (scope != null) {
                scope.close();
            }
            Throwable failure = outcome.failure();
            if (failure != null) {
                observation.error(BlankFailures.like(failure));
            }
            observation.stop();
        };
    }
}
