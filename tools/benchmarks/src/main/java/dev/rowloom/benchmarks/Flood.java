package dev.rowloom.benchmarks;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.projection.Fields;
import dev.rowloom.statement.Select;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Sends a million requests that each pick other fields past one busy query, and watches the heap and that query's plan. */
final class Flood {

    private static final int FIELDS = 20;
    private static final int SHAPES = 1_000_000;
    private static final int SHAPES_PER_BUSY_CALL = 500;

    private Flood() {}

    @SuppressWarnings("ReferenceEquality") // a cached plan gives the very same text
    static void run(Report report) {
        Growth.Wide table = new Growth.Wide(FIELDS);
        Fields all = table.allColumns();
        QueryConnection db = QueryConnection.offline(Dialect.POSTGRESQL);
        Select<Integer> busy = db.selectFrom(table).where(table.id.eq(1)).select(table.id);
        String plan = busy.toSql().text();
        int replanned = 0;
        List<String> heaps = new ArrayList<>();
        for (int shape = 1; shape <= SHAPES; shape++) {
            int bits = shape;
            List<String> picked = IntStream.range(0, FIELDS)
                    .filter(i -> (bits >> i & 1) == 1)
                    .mapToObj(i -> "c" + i)
                    .toList();
            db.selectFrom(table).select(db.dynamicPick(all, picked)).toSql();
            if (shape % SHAPES_PER_BUSY_CALL == 0) {
                String now = busy.toSql().text();
                replanned += now == plan ? 0 : 1;
                plan = now;
            }
            if (shape % (SHAPES / 5) == 0) {
                System.gc();
                heaps.add(Report.number(
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6, 1));
            }
        }
        report.line("Heap in MB after each 200,000 shapes: " + String.join(", ", heaps)
                + ". The busy query was planned again " + replanned + " times in " + SHAPES / SHAPES_PER_BUSY_CALL
                + " calls.");
    }
}
