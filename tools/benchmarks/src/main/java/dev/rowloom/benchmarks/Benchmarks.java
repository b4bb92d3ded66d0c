package dev.rowloom.benchmarks;

import dev.rowloom.benchmarks.shop.ShopRace;
import dev.rowloom.dialect.Dialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the benchmarks, prints their tables and draws the chart. */
public final class Benchmarks {

    private static final Path CHART = Path.of("tools/benchmarks/target/performance.svg");

    private enum Part {
        SHOP,
        RACES,
        GROWTH,
        START,
        FLOOD
    }

    private final Report report = new Report(System.out);
    private final Rounds rounds = new Rounds(
            Integer.getInteger("warmup", 4), Integer.getInteger("rounds", 150), Integer.getInteger("millis", 10));
    private final List<String> names;

    private Benchmarks(List<String> names) {
        this.names = names;
    }

    /** Takes names of parts, engines, works, libraries and dimensions. A kind that has none named runs whole. */
    public static void main(String[] arguments) throws Exception {
        Benchmarks benchmarks = new Benchmarks(
                Stream.of(arguments).map(name -> name.toUpperCase(Locale.ROOT)).toList());
        List<String> known = Stream.<Enum<?>[]>of(
                        Part.values(), Store.engines(), Work.values(), Library.values(), Growth.Dimension.values())
                .flatMap(Stream::of)
                .map(Enum::name)
                .toList();
        if (!known.containsAll(benchmarks.names)) {
            throw new IllegalArgumentException("The arguments must be among " + known);
        }
        for (Part part : benchmarks.chosen(Part.values())) {
            switch (part) {
                case SHOP -> benchmarks.shop();
                case RACES -> benchmarks.races();
                case GROWTH -> benchmarks.growth();
                case START -> StartUp.compare(benchmarks.report);
                case FLOOD -> Flood.run(benchmarks.report);
            }
        }
    }

    private void shop() throws Exception {
        for (String engine : List.of("POSTGRES", "MYSQL")) {
            String url = System.getenv("TEST_" + engine + "_URL");
            if (url == null) {
                report.line("SKIPPED: set TEST_" + engine + "_URL to a database beside which the shop may be made.");
            } else {
                report.table("The shop on " + engine, ShopRace.HEADER);
                ShopRace.run(url, report::row);
            }
        }
    }

    private void races() throws RunnerException, IOException {
        Map<Dialect, Map<Work, Map<Library, Figure>>> engines = new LinkedHashMap<>();
        for (Dialect engine : chosen(Store.engines())) {
            if (engine == Dialect.POSTGRESQL && Store.postgresUrl() == null) {
                report.line("SKIPPED PostgreSQL: set TEST_POSTGRES_URL to a database in which a schema may be made.");
                continue;
            }
            Map<Work, Map<Library, Figure>> races = new EnumMap<>(Work.class);
            for (Work work : chosen(Work.values())) {
                List<Library> libraries = chosen(Library.values()).stream()
                        .filter(library -> library.runs(work))
                        .toList();
                if (!libraries.isEmpty()) {
                    races.put(work, race(engine, work, libraries));
                }
            }
            report.races(
                    "Time on " + Store.nameOf(engine),
                    races,
                    figure -> Report.number(figure.micros(), figure.micros() < 100 ? 1 : 0) + " µs",
                    Figure::ratio);
            report.races(
                    "Bytes allocated on " + Store.nameOf(engine),
                    races,
                    figure -> Report.number(figure.bytes() / 1e3, 1) + " kB",
                    Figure::bytesRatio);
            engines.put(engine, races);
        }
        Files.writeString(CHART, Chart.of(engines));
        report.line("The chart is in " + CHART);
    }

    private Map<Library, Figure> race(Dialect engine, Work work, List<Library> libraries) throws RunnerException {
        List<Figure> figures = rounds.run(
                work == Work.INSERT ? Race.Inserts.class : Race.Reads.class,
                Map.of(
                        "engine",
                        engine.name(),
                        "work",
                        work.name(),
                        "libraries",
                        libraries.stream().map(Library::name).collect(Collectors.joining("+"))),
                libraries.size());
        Map<Library, Figure> race = new EnumMap<>(Library.class);
        libraries.forEach(library -> race.put(library, figures.get(libraries.indexOf(library))));
        return race;
    }

    private void growth() throws RunnerException {
        report.table(
                "Ten times the size",
                List.of("What grows", "From the plan cache", "Times as long", "Planned anew", "Times as long"));
        for (Growth.Dimension dimension : chosen(Growth.Dimension.values())) {
            List<Figure> figures = rounds.run(Growth.class, Map.of("dimension", dimension.name()), Growth.TURNS);
            List<String> cells = new ArrayList<>(List.of(
                    Report.number(dimension.small, 0) + " " + dimension.name().toLowerCase(Locale.ROOT)));
            for (int small = 0; small < Growth.TURNS; small += 2) {
                double micros = figures.get(small).micros();
                cells.addAll(List.of(
                        Report.number(micros, 1) + " µs",
                        Report.number(figures.get(small + 1).micros() / micros, 1)));
            }
            report.row(cells);
        }
    }

    private <E extends Enum<E>> List<E> chosen(E[] all) {
        List<E> named =
                Stream.of(all).filter(each -> names.contains(each.name())).toList();
        return named.isEmpty() ? List.of(all) : named;
    }
}
