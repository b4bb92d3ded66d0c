package dev.rowloom.benchmarks;

import dev.rowloom.QueryConnection;
import dev.rowloom.benchmarks.contenders.Contender;
import dev.rowloom.benchmarks.contenders.JdbcClientContender;
import dev.rowloom.benchmarks.contenders.JdbcContender;
import dev.rowloom.benchmarks.contenders.JdbiContender;
import dev.rowloom.benchmarks.contenders.RowloomContender;
import dev.rowloom.benchmarks.contenders.jimmer.JimmerContender;
import dev.rowloom.benchmarks.contenders.jooq.JooqContender;
import dev.rowloom.benchmarks.contenders.jpa.BlazeContender;
import dev.rowloom.benchmarks.contenders.jpa.HibernateContender;
import dev.rowloom.benchmarks.contenders.querydsl.QuerydslContender;
import dev.rowloom.dialect.Dialect;
import javax.sql.DataSource;

/** The contenders, in the order of each round. */
enum Library {
    JDBC("JDBC"),
    ROWLOOM("Rowloom"),
    /** The starter's bean, with metrics on. */
    STARTER("Starter"),
    JDBC_CLIENT("JdbcClient"),
    JDBI("Jdbi"),
    JOOQ("jOOQ"),
    QUERYDSL("Querydsl"),
    HIBERNATE("Hibernate"),
    BLAZE("Blaze"),
    JIMMER("Jimmer"),
    /** The same code as {@link #JDBC}, so its ratio shows the noise. */
    CONTROL("JDBC again");

    final String label;

    Library(String label) {
        this.label = label;
    }

    Contender open(Store store) {
        DataSource pool = store.pool();
        boolean postgres = store.dialect() == Dialect.POSTGRESQL;
        return switch (this) {
            case JDBC, CONTROL -> new JdbcContender(pool, postgres);
            case ROWLOOM -> new RowloomContender(QueryConnection.of(pool));
            case STARTER -> new RowloomContender(Application.start(pool, true).getBean(QueryConnection.class));
            case JDBC_CLIENT -> new JdbcClientContender(pool, postgres);
            case JDBI -> new JdbiContender(pool, postgres);
            case JOOQ -> new JooqContender(pool, postgres);
            case QUERYDSL -> new QuerydslContender(pool, postgres);
            case HIBERNATE -> new HibernateContender(pool, postgres);
            case BLAZE -> new BlazeContender(pool);
            case JIMMER -> new JimmerContender(pool, postgres);
        };
    }

    boolean runs(Work work) {
        if (this == STARTER) {
            return work == Work.BY_KEY;
        }
        return switch (work) {
            case BY_KEY, MANY, LISTS, TOP_THREE -> true;
            // These two are here for their nested reads.
            case INSERT -> this != BLAZE && this != JIMMER;
            // No peer reads a search request.
            case SEARCH -> this == JDBC || this == ROWLOOM || this == CONTROL;
            case RENDER -> this == ROWLOOM || this == JOOQ || this == QUERYDSL;
        };
    }
}
