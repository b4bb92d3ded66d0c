package dev.rowloom.spring.internal.observe;

import dev.rowloom.QueryConnection;
import dev.rowloom.spring.internal.config.DialectFailureAnalyzer;
import dev.rowloom.spring.internal.wiring.ApplicationBeans;
import dev.rowloom.spring.internal.wiring.ConnectionBuilders;
import dev.rowloom.statement.QueryCustomizer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** The Actuator endpoint {@code rowloom}. It shows names and numbers, and never SQL, a value or a driver's message. */
@Endpoint(id = "rowloom", defaultAccess = Access.READ_ONLY)
public final class RowloomEndpoint {

    record Report(List<String> customizers, Map<String, Source> dataSources) implements OperationResponseBody {}

    record Source(String dialect, List<String> fragments, PlanCache planCache, List<Query> queries) {}

    record PlanCache(long hits, long misses) {}

    record Query(
            String name,
            String operation,
            long count,
            long errors,
            long rows,
            double totalMillis,
            double meanMillis,
            double maxMillis) {}

    private static final double NANOS_IN_MILLI = 1e6;

    private final ConnectionBuilders builders;
    private final ConfigurableListableBeanFactory beans;

    public RowloomEndpoint(ConnectionBuilders builders, ConfigurableListableBeanFactory beans) {
        this.builders = builders;
        this.beans = beans;
    }

    @ReadOperation
    Report report() {
        Map<String, Source> sources = new LinkedHashMap<>();
        for (ConnectionBuilders.Setup setup : builders.setups()) {
            QueryConnection db = setup.database().connection(beans);
            QueryStatistics statistics = setup.statistics();
            List<Query> queries = statistics.tallies().stream()
                    .map(RowloomEndpoint::describe)
                    .sorted(Comparator.comparingDouble(Query::totalMillis).reversed())
                    .toList();
            PlanCache plans = new PlanCache(statistics.planHits.sum(), statistics.planMisses.sum());
            sources.put(
                    setup.database().dataSourceName(),
                    new Source(dialectOf(db), List.copyOf(db.fragments().keySet()), plans, queries));
        }
        return new Report(customizers(), sources);
    }

    /** Returns their bean names in the order in which they apply. */
    private List<String> customizers() {
        return List.copyOf(
                ApplicationBeans.ordered(beans, QueryCustomizer.class).keySet());
    }

    private static String dialectOf(QueryConnection db) {
        try {
            return DialectFailureAnalyzer.spelt(db.dialect());
        } catch (RuntimeException down) {
            return "unknown";
        }
    }

    private static Query describe(QueryStatistics.Tally tally) {
        long count = tally.count.sum();
        double total = tally.nanos.doubleValue() / NANOS_IN_MILLI;
        return new Query(
                tally.name,
                tally.operation,
                count,
                tally.errors.sum(),
                tally.rows.sum(),
                total,
                count == 0 ? 0 : total / count,
                tally.longestNanos.doubleValue() / NANOS_IN_MILLI);
    }
}
