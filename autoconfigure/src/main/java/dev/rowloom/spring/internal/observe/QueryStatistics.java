package dev.rowloom.spring.internal.observe;

import dev.rowloom.execution.QueryExecution;
import dev.rowloom.execution.QueryOutcome;
import dev.rowloom.statement.StatementKind;
import io.micrometer.common.KeyValues;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/** What has run on one data source, by name. Tags and meters are made once for each name, and not for each execution. */
public final class QueryStatistics {

    /** A name made from a request would otherwise grow the registry without end. */
    public static final int MOST_NAMES = 1_000;

    private record Key(String name, StatementKind kind) {}

    /** The executions of one name and operation. */
    static final class Tally {
        final String name;
        final String operation;
        final KeyValues tags;
        final LongAdder count = new LongAdder();
        final LongAdder errors = new LongAdder();
        final LongAdder rows = new LongAdder();
        final LongAdder nanos = new LongAdder();
        final LongAccumulator longestNanos = new LongAccumulator(Math::max, 0);
        private final @Nullable DistributionSummary rowMeter;

        private Tally(Key key, String dataSource, @Nullable MeterRegistry meters) {
            this.name = key.name;
            this.operation = key.kind.name().toLowerCase(Locale.ROOT);
            this.tags = KeyValues.of("name", name, "operation", operation, "datasource", dataSource);
            this.rowMeter = meters == null
                    ? null
                    : DistributionSummary.builder("rowloom.query.rows")
                            .description("Rows that a query returned, or that a write affected")
                            .tags("name", name, "operation", operation, "datasource", dataSource)
                            .register(meters);
        }

        void add(QueryOutcome outcome) {
            long time = outcome.time().toNanos();
            count.increment();
            nanos.add(time);
            longestNanos.accumulate(time);
            if (outcome.failure() != null) {
                errors.increment();
                return;
            }
            rows.add(outcome.rows());
            if (rowMeter != null) {
                rowMeter.record((double) outcome.rows());
            }
        }
    }

    final LongAdder planHits = new LongAdder();
    final LongAdder planMisses = new LongAdder();

    private final String dataSource;
    private final SingletonSupplier<Optional<MeterRegistry>> meters;
    private final Map<Key, Tally> tallies = new ConcurrentHashMap<>();

    public QueryStatistics(String dataSource, ObjectProvider<MeterRegistry> registries) {
        this.dataSource = dataSource;
        this.meters = SingletonSupplier.of(
                () -> Optional.ofNullable(registries.getIfUnique()).map(this::withPlanCounters));
    }

    /** Counts the start of an execution, and returns where its outcome belongs. */
    Tally started(QueryExecution execution) {
        (execution.isPlanCached() ? planHits : planMisses).increment();
        Key key = new Key(execution.name(), execution.kind());
        Tally known = tallies.get(key);
        if (known != null) {
            return known;
        }
        MeterRegistry registry = meters.obtain().orElse(null);
        // Threads that race can pass the bound by one name each.
        return tallies.computeIfAbsent(
                tallies.size() < MOST_NAMES ? key : new Key("other", key.kind),
                admitted -> new Tally(admitted, dataSource, registry));
    }

    Collection<Tally> tallies() {
        return tallies.values();
    }

    private MeterRegistry withPlanCounters(MeterRegistry registry) {
        Map.of("hit", planHits, "miss", planMisses)
                .forEach((result, counter) -> FunctionCounter.builder(
                                "rowloom.plan.cache", counter, LongAdder::doubleValue)
                        .description("Executions whose SQL came from the plan cache, or had to be planned")
                        .tags("datasource", dataSource, "result", result)
                        .register(registry));
        return registry;
    }
}
