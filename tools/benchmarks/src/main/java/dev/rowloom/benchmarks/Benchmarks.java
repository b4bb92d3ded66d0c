package dev.rowloom.benchmarks;

import dev.rowloom.dialect.Dialect;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the races, and prints their ratios. */
public final class Benchmarks {

    private Benchmarks() {}

    /** Takes names of engines, works and libraries. A kind that has none named runs whole. */
    public static void main(String[] names) throws RunnerException {
        Rounds rounds = new Rounds(
                Integer.getInteger("warmup", 4), Integer.getInteger("rounds", 21), Integer.getInteger("millis", 100));
        for (Dialect engine : chosen(names, Dialect.POSTGRESQL, Dialect.H2)) {
            for (Work work : chosen(names, Work.values())) {
                List<Library> libraries = chosen(names, Library.values()).stream()
                        .filter(library -> library.runs(work))
                        .toList();
                for (Score score : rounds.run(engine, work, libraries)) {
                    System.out.printf(
                            Locale.ROOT,
                            "%-10s %-24s %-12s %10.2f us %6.2f %10.0f B %6.2f%n",
                            engine,
                            work.label,
                            score.library().label,
                            score.micros(),
                            score.ratio(),
                            score.bytes(),
                            score.bytesRatio());
                }
            }
        }
    }

    @SafeVarargs
    @SuppressWarnings("varargs") // the array is only read
    private static <E extends Enum<E>> List<E> chosen(String[] names, E... all) {
        List<E> named = Stream.of(all)
                .filter(each -> Stream.of(names).anyMatch(each.name()::equalsIgnoreCase))
                .toList();
        return named.isEmpty() ? List.of(all) : named;
    }
}
