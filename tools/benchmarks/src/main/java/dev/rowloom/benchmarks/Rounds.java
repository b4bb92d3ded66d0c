package dev.rowloom.benchmarks;

import dev.rowloom.dialect.Dialect;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a {@link Race} in a JVM of its own, and sorts JMH's iterations back to the contenders. */
record Rounds(int warmUpSeconds, int count, int milliseconds) {

    List<Score> run(Dialect engine, Work work, List<Library> libraries) throws RunnerException {
        int size = libraries.size();
        Options options = new OptionsBuilder()
                .include(Race.class.getName() + (work == Work.INSERT ? ".Inserts" : ".Reads"))
                .param("engine", engine.name())
                .param("work", work.name())
                .param("libraries", libraries.stream().map(Library::name).collect(Collectors.joining("+")))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MICROSECONDS)
                .warmupIterations(size * warmUpSeconds)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(size * count)
                .measurementTime(TimeValue.milliseconds(milliseconds))
                .forks(1)
                .jvmArgsAppend("-Xms1g", "-Xmx1g", "-XX:+UseParallelGC", "-XX:+AlwaysPreTouch")
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        List<IterationResult> turns = List.copyOf(
                new Runner(options).runSingle().getAggregatedResult().getIterationResults());
        double[] times = turns.stream()
                .mapToDouble(turn -> turn.getPrimaryResult().getScore())
                .toArray();
        double[] bytes = turns.stream()
                .mapToDouble(turn -> Objects.requireNonNull(
                                turn.getSecondaryResults().get("gc.alloc.rate.norm"))
                        .getScore())
                .toArray();
        return IntStream.range(0, size)
                .mapToObj(place -> new Score(
                        engine,
                        work,
                        libraries.get(place),
                        median(round -> times[round * size + place]),
                        median(round -> times[round * size + place] / times[round * size]),
                        median(round -> bytes[round * size + place]),
                        median(round -> bytes[round * size + place] / bytes[round * size])))
                .toList();
    }

    private double median(IntToDoubleFunction ofRound) {
        return IntStream.range(0, count).mapToDouble(ofRound).sorted().toArray()[count / 2];
    }
}
