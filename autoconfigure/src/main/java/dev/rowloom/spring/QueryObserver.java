package dev.rowloom.spring;

import dev.rowloom.execution.QueryExecution;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.execution.QueryOutcome;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/** Records each execution as the observation {@code rowloom.query}, which becomes a timer and a span. */
final class QueryObserver implements QueryListener {

    /** A name made from a request would otherwise grow the registry without end. */
    static final int MOST_NAMES = 1_000;

    private final String dataSourceName;
    private final SingletonSupplier<ObservationRegistry> registry;
    private final Set<String> names = ConcurrentHashMap.newKeySet();

    QueryObserver(
            String dataSourceName,
            ObjectProvider<ObservationRegistry> observations,
            ObjectProvider<MeterRegistry> meters) {
        this.dataSourceName = dataSourceName;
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
        if (registry.obtain().isNoop()) {
            return outcome -> {};
        }
        String name = capped(execution.name());
        Observation observation = Observation.createNotStarted("rowloom.query", registry.obtain())
                .contextualName(name)
                .lowCardinalityKeyValue("name", name)
                .lowCardinalityKeyValue("operation", execution.kind().name().toLowerCase(Locale.ROOT))
                .lowCardinalityKeyValue("datasource", dataSourceName)
                .start();
        // The caller's code runs while a stream is open, and a scope would make its spans children of this one.
        Observation.Scope scope = execution.isStream() ? null : observation.openScope();
        return outcome -> {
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

    private String capped(String name) {
        if (names.contains(name)) {
            return name;
        }
        synchronized (names) {
            if (names.size() < MOST_NAMES) {
                names.add(name);
            }
        }
        return names.contains(name) ? name : "other";
    }
}
