package dev.rowloom.benchmarks;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Prints results as Markdown. */
record Report(PrintStream out) {

    static String number(double value, int digits) {
        return String.format(Locale.ROOT, "%,." + digits + "f", value);
    }

    void line(String text) {
        out.println();
        out.println(text);
    }

    void table(String title, List<String> header) {
        line(title);
        out.println();
        row(header);
        out.println("|---".repeat(header.size()) + "|");
    }

    void row(List<String> cells) {
        out.println("| " + String.join(" | ", cells) + " |");
    }

    /** Prints a row for each work: a measure of its first contender, and then a ratio for each of the others. */
    void races(
            String title,
            Map<Work, Map<Library, Figure>> races,
            Function<Figure, String> first,
            ToDoubleFunction<Figure> ratio) {
        List<Library> libraries = races.values().stream()
                .flatMap(race -> race.keySet().stream())
                .distinct()
                .sorted()
                .toList();
        table(
                title,
                Stream.concat(Stream.of("Work"), libraries.stream().map(library -> library.label))
                        .toList());
        races.forEach((work, race) -> {
            Library base = race.keySet().iterator().next();
            List<String> cells = new ArrayList<>(List.of(work.label));
            for (Library library : libraries) {
                Figure figure = race.get(library);
                cells.add(
                        figure == null
                                ? ""
                                : library == base ? first.apply(figure) : number(ratio.applyAsDouble(figure), 2));
            }
            row(cells);
        });
    }
}
