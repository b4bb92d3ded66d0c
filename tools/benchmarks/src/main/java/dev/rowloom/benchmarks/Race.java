package dev.rowloom.benchmarks;

import dev.rowloom.benchmarks.contenders.Contender;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.dialect.Dialect;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One work on one engine. Each of JMH's iterations goes to the next contender, so a slow spell hits them alike. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls open()
public abstract class Race {

    private static final int CHECKED_CALLS = 40;

    /** The name of a {@link Dialect}. */
    @Param("H2")
    public String engine;

    /** What is timed. */
    @Param
    public Work work;

    /** Names of {@link Library} constants, with a plus between them. */
    @Param("JDBC+ROWLOOM")
    public String libraries;

    private Store store;
    private List<Sale> sales;
    private final List<Contender> contenders = new ArrayList<>();
    private Contender current;
    private int turn;
    private int call;

    /** Fills the database, and checks that all contenders give what the first does. */
    @Setup
    public void open() throws Exception {
        store = new Store(Dialect.valueOf(engine));
        sales = store.sales(Work.INSERTED);
        for (String name : libraries.split("\\+", -1)) {
            Contender contender = Library.valueOf(name).open(store);
            contenders.add(contender);
            if (!agrees(contender)) {
                throw new IllegalStateException(
                        name + " gives other records than " + libraries + " for " + work + " on " + engine);
            }
        }
    }

    private boolean agrees(Contender contender) throws Exception {
        if (work == Work.INSERT) {
            store.clearInvoices();
            contender.insert(sales);
            return store.invoices().equals(sales);
        }
        for (int each = 0; each < CHECKED_CALLS && work != Work.RENDER; each++) {
            if (!work.run(contenders.get(0), each, sales).equals(work.run(contender, each, sales))) {
                return false;
            }
        }
        return true;
    }

    /** Hands over to the next contender, which gets the same keys. */
    @Setup(Level.Iteration)
    public void takeTurn() {
        current = contenders.get(turn++ % contenders.size());
        call = 0;
    }

    Object run() throws Exception {
        return work.run(current, call++, sales);
    }

    void clearInvoices() throws SQLException {
        store.clearInvoices();
    }

    /** Drops the database. */
    @TearDown
    public void close() throws SQLException {
        contenders.forEach(Contender::close);
        store.close();
    }

    /** A race of reads. */
    public static class Reads extends Race {

        /** Runs one. */
        @Benchmark
        public Object read() throws Exception {
            return run();
        }
    }

    /** A race of inserts. */
    public static class Inserts extends Race {

        /** Empties the table, outside the time. */
        @Setup(Level.Invocation)
        public void empty() throws SQLException {
            clearInvoices();
        }

        /** Runs one. */
        @Benchmark
        public Object insert() throws Exception {
            return run();
        }
    }
}
