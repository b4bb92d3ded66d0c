package dev.rowloom.benchmarks.shop;

import dev.rowloom.QueryConnection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Times each call. The libraries take turns call by call, so that a slow spell of the machine hits them alike. */
public final class ShopRace {

    /** The cells of each row. */
    public static final List<String> HEADER =
            List.of("Call", "Expert's SQL", "Rowloom", "jOOQ", "Hibernate", "The expert again");

    private static final long NANOS_OF_A_CALL = Long.getLong("seconds", 4) * 1_000_000_000L;
    private static final int FEWEST_ROUNDS = 4;

    private ShopRace() {}

    /** Fills the shop if need be, and gives a row of figures for each call. */
    public static void run(String url, Consumer<List<String>> rows) throws Exception {
        try (ShopDatabase shop = new ShopDatabase(url);
                HibernateShopper hibernate = new HibernateShopper(shop.pool())) {
            Shopper expert = call -> shop.values(call.expert.toArray(String[]::new));
            Shopper rowloom = new RowloomShopper(QueryConnection.of(shop.pool()));
            Shopper jooq = new JooqShopper(shop.pool(), shop.isPostgres());
            warmUp(List.of(expert, rowloom), Call.values());
            warmUp(List.of(jooq, hibernate), Call.ENUM_BEFORE, Call.SOME_IN_SOME);
            for (Call call : Call.values()) {
                // A slow peer would leave the others few rounds, and cold caches.
                List<String> own = race(call, List.of(expert, rowloom, expert));
                List<String> peers = call.writes() ? List.of("", "", "") : race(call, List.of(expert, jooq, hibernate));
                rows.accept(List.of(call.label, own.get(0), own.get(1), peers.get(1), peers.get(2), own.get(2)));
            }
        }
    }

    /** Gives each call the same time, so that the quick ones run often enough for the JIT compiler. */
    private static void warmUp(List<Shopper> shoppers, Call... calls) throws Exception {
        for (Call call : calls) {
            long end = System.nanoTime() + NANOS_OF_A_CALL / 2;
            while (System.nanoTime() < end) {
                for (Shopper shopper : shoppers) {
                    shopper.run(call);
                }
            }
        }
    }

    /** Returns the first one's time and the others' ratios to it, as medians of the later half of the rounds. */
    private static List<String> race(Call call, List<Shopper> shoppers) throws Exception {
        List<String> expected = valuesOf(shoppers.get(0), call);
        for (Shopper shopper : shoppers) {
            if (expected.isEmpty() || !valuesOf(shopper, call).equals(expected)) {
                throw new IllegalStateException(shopper + " gives other values than the expert for " + call);
            }
        }
        List<long[]> rounds = new ArrayList<>();
        long end = System.nanoTime() + NANOS_OF_A_CALL;
        while (rounds.size() < FEWEST_ROUNDS || System.nanoTime() < end) {
            long[] times = new long[shoppers.size()];
            for (int turn = 0; turn < times.length; turn++) {
                int next = (turn + rounds.size()) % times.length;
                long start = System.nanoTime();
                shoppers.get(next).run(call);
                times[next] = System.nanoTime() - start;
            }
            rounds.add(times);
        }
        List<long[]> warm = rounds.subList(rounds.size() / 2, rounds.size());
        double[] medians = IntStream.range(0, shoppers.size())
                .mapToDouble(each ->
                        warm.stream().mapToLong(times -> times[each]).sorted().toArray()[warm.size() / 2])
                .toArray();
        List<String> cells = new ArrayList<>(List.of(String.format(Locale.ROOT, "%.2f ms", medians[0] / 1e6)));
        Arrays.stream(medians)
                .skip(1)
                .map(time -> time / medians[0])
                .forEach(ratio -> cells.add(String.format(Locale.ROOT, ratio < 10 ? "%.2f" : "%,.0f", ratio)));
        return cells;
    }

    private static List<String> valuesOf(Shopper shopper, Call call) throws Exception {
        return Shopper.flat(shopper.run(call)).stream().sorted().toList();
    }
}
