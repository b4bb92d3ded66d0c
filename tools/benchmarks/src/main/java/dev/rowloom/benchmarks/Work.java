package dev.rowloom.benchmarks;

import dev.rowloom.benchmarks.contenders.Contender;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import java.util.List;

/** What is timed. Keys differ from call to call, since H2 reuses the result of a repeated statement. */
public enum Work {
    /** One track with its album and artist. */
    BY_KEY("One row by key"),
    /** A range of such tracks. */
    MANY("2,000 rows"),
    /** Fifty artists with about 200 albums and 2,000 tracks. */
    LISTS("Two levels of lists"),
    /** The longest tracks of each album. */
    TOP_THREE("Top three of 20 parents"),
    /** Invoices, into an empty table. */
    INSERT("Insert of 10,000 rows"),
    /** A request with a filter, a sort, picked fields and a cursor. */
    SEARCH("Search request"),
    /** The SQL of {@link #BY_KEY}, with no database. */
    RENDER("Build and render");

    static final int INSERTED = 10_000;

    final String label;

    Work(String label) {
        this.label = label;
    }

    Object run(Contender contender, int call, List<Sale> sales) throws Exception {
        return switch (this) {
            case BY_KEY -> contender.track(key(call, Store.TRACKS));
            case MANY -> {
                int first = key(call, Store.TRACKS - 2_000);
                yield contender.tracks(first, first + 1_999);
            }
            case LISTS -> {
                int first = key(call, Store.ARTISTS - 50);
                yield contender.discographies(first, first + 49);
            }
            case TOP_THREE -> {
                int first = key(call, Store.ALBUMS - 20);
                yield contender.longestSongs(first, first + 19);
            }
            case INSERT -> {
                contender.insert(sales);
                yield sales;
            }
            case SEARCH -> contender.search(key(call, Store.GENRES));
            case RENDER -> contender.render(key(call, Store.TRACKS));
        };
    }

    private static int key(int call, int most) {
        return 1 + (int) (call * 7_919L % most);
    }
}
