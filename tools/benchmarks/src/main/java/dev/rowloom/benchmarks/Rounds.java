package dev.rowloom.benchmarks;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a benchmark whose contenders take turns in a JVM of its own, and sorts JMH's iterations back to them. */
record Rounds(int warmUpSeconds, int count, int milliseconds) {

    static ChainedOptionsBuilder options(Class<?> benchmark, Map<String, String> parameters) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(benchmark.getCanonicalName() + "\\.")
                .timeUnit(TimeUnit.MICROSECONDS)
                .forks(1)
                .jvmArgsAppend("-Xms1g", "-Xmx1g", "-XX:+UseParallelGC", "-XX:+AlwaysPreTouch")
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        return options;
    }

    List<Figure> run(Class<?> benchmark, Map<String, String> parameters, int turns) throws RunnerException {
        Runner runner = new Runner(options(benchmark, parameters)
                .mode(Mode.AverageTime)
                .warmupIterations(turns * warmUpSeconds)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(turns * count)
                .measurementTime(TimeValue.milliseconds(milliseconds))
                .addProfiler(GCProfiler.class)
                .build());
        Collection<IterationResult> results =
                runner.runSingle().getAggregatedResult().getIterationResults();
        double[] times = results.stream()
                .mapToDouble(turn -> turn.getPrimaryResult().getScore())
                .toArray();
        double[] bytes = results.stream()
                .mapToDouble(turn -> Objects.requireNonNull(
                                turn.getSecondaryResults().get("gc.alloc.rate.norm"))
                        .getScore())
                .toArray();
        return IntStream.range(0, turns)
                .mapToObj(turn -> new Figure(
                        median(count, round -> times[round * turns + turn]),
                        median(count, round -> times[round * turns + turn] / times[round * turns]),
                        median(count, round -> bytes[round * turns + turn]),
                        median(count, round -> bytes[round * turns + turn] / bytes[round * turns])))
                .toList();
    }

    static double median(int count, IntToDoubleFunction ofRound) {
        return IntStream.range(0, count).mapToDouble(ofRound).sorted().toArray()[count / 2];
    }
}
