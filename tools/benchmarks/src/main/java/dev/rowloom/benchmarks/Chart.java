package dev.rowloom.benchmarks;

import dev.rowloom.dialect.Dialect;
import java.util.Map;

/** Draws the races as SVG: a panel of bars for each work and engine, all on one scale. */
final class Chart {

    private static final int PANEL_WIDTH = 470;
    private static final int LABEL_WIDTH = 130;
    private static final int LINE = 16;
    private static final int PIXELS_PER_UNIT = 55;
    private static final double LONGEST_BAR = 5;

    private final StringBuilder shapes = new StringBuilder();

    private Chart() {}

    static String of(Map<Dialect, Map<Work, Map<Library, Figure>>> engines) {
        Chart chart = new Chart();
        chart.text(10, 20, "Time over that of JDBC written by hand, which is the line. Shorter is faster.", true);
        int left = 10;
        int height = 0;
        for (Map.Entry<Dialect, Map<Work, Map<Library, Figure>>> engine : engines.entrySet()) {
            int top = 50;
            for (Map.Entry<Work, Map<Library, Figure>> race : engine.getValue().entrySet()) {
                if (race.getKey() != Work.RENDER && race.getKey() != Work.SEARCH) {
                    top = chart.panel(
                            left, top, race.getKey().label + ", " + Store.nameOf(engine.getKey()), race.getValue());
                }
            }
            height = Math.max(height, top);
            left += PANEL_WIDTH;
        }
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + left + "\" height=\"" + height
                + "\" font-family=\"sans-serif\" font-size=\"12\">\n"
                + "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n" + chart.shapes + "</svg>\n";
    }

    /** Returns where the next panel starts. */
    private int panel(int left, int top, String title, Map<Library, Figure> race) {
        text(left, top, title, true);
        int y = top;
        for (Map.Entry<Library, Figure> entry : race.entrySet()) {
            Library library = entry.getKey();
            if (library != Library.JDBC && library != Library.CONTROL) {
                y += LINE;
                double ratio = entry.getValue().ratio();
                int width = (int) Math.round(Math.min(ratio, LONGEST_BAR) * PIXELS_PER_UNIT);
                text(left, y, library.label, false);
                bar(left + LABEL_WIDTH, y - 10, width, 12, library == Library.ROWLOOM ? "#1f6f5c" : "#b8bec4");
                text(
                        left + LABEL_WIDTH + Math.max(width, PIXELS_PER_UNIT) + 5,
                        y,
                        Report.number(ratio, 2) + (ratio > LONGEST_BAR ? " (cut)" : ""),
                        false);
            }
        }
        bar(left + LABEL_WIDTH + PIXELS_PER_UNIT, top + 4, 1, y - top, "black");
        return y + 2 * LINE;
    }

    private void text(int x, int y, String text, boolean bold) {
        shapes.append(
                "<text x=\"" + x + "\" y=\"" + y + "\"" + (bold ? " font-weight=\"bold\">" : ">") + text + "</text>\n");
    }

    private void bar(int x, int y, int width, int height, String colour) {
        shapes.append("<rect x=\"" + x + "\" y=\"" + y + "\" width=\"" + width + "\" height=\"" + height + "\" fill=\""
                + colour + "\"/>\n");
    }
}
