package dev.rowloom.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;

/** Starts an application in a new JVM, in turn with Rowloom's auto-configuration and without. */
@State(Scope.Thread)
public class StartUp {

    private static final int ROUNDS = 7;

    /** Whether the auto-configuration runs. */
    @Param("true")
    public boolean withRowloom;

    /** Starts it. */
    @Benchmark
    public Object start() {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl("jdbc:h2:mem:start");
        return Application.start(pool, withRowloom);
    }

    static void compare(Report report) throws RunnerException {
        double[] without = new double[ROUNDS];
        double[] with = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            without[round] = milliseconds(false);
            with[round] = milliseconds(true);
        }
        report.line("Start-up takes " + Report.number(Rounds.median(ROUNDS, round -> without[round]), 0)
                + " ms, and Rowloom adds "
                + Report.number(Rounds.median(ROUNDS, round -> with[round] - without[round]), 0) + " ms.");
    }

    private static double milliseconds(boolean withRowloom) throws RunnerException {
        Runner runner = new Runner(Rounds.options(StartUp.class, Map.of("withRowloom", String.valueOf(withRowloom)))
                .mode(Mode.SingleShotTime)
                .build());
        return runner.runSingle().getPrimaryResult().getScore() / 1e3;
    }
}
