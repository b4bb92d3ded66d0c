package dev.rowloom.benchmarks;

import dev.rowloom.QueryConnection;
import dev.rowloom.benchmarks.contenders.Contender;
import dev.rowloom.benchmarks.contenders.JdbcContender;
import dev.rowloom.benchmarks.contenders.RowloomContender;
import dev.rowloom.dialect.Dialect;

/** The contenders, in the order of each round. */
enum Library {
    JDBC("JDBC"),
    ROWLOOM("Rowloom"),
    /** The same code as {@link #JDBC}, so its ratio shows the noise. */
    CONTROL("JDBC again");

    final String label;

    Library(String label) {
        this.label = label;
    }

    Contender open(Store store) {
        return switch (this) {
            case JDBC, CONTROL -> new JdbcContender(store.pool(), store.dialect() == Dialect.POSTGRESQL);
            case ROWLOOM -> new RowloomContender(QueryConnection.of(store.pool()));
        };
    }

    boolean runs(Work work) {
        return work != Work.RENDER || this == ROWLOOM;
    }
}
