package dev.rowloom.benchmarks.contenders;

import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import java.util.List;
import javax.sql.DataSource;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Jdbi's fluent API, with the SQL and the mappers of {@link JdbcContender}. */
public final class JdbiContender implements Contender {

    private final Jdbi jdbi;
    private final String longest;

    /** Makes a contender that may use lateral joins if the engine has them. */
    public JdbiContender(DataSource pool, boolean lateral) {
        this.jdbi = Jdbi.create(pool);
        this.longest = JdbcContender.longestSongsSql(lateral);
    }

    @Override
    public TrackView track(int id) {
        return jdbi.withHandle(handle -> handle.createQuery(JdbcContender.TRACK_BY_KEY)
                .bind(0, id)
                .map((row, context) -> JdbcContender.trackOf(row))
                .one());
    }

    @Override
    public List<TrackView> tracks(int first, int last) {
        return jdbi.withHandle(handle -> handle.createQuery(JdbcContender.TRACK_RANGE)
                .bind(0, first)
                .bind(1, last)
                .map((row, context) -> JdbcContender.trackOf(row))
                .list());
    }

    @Override
    public List<Discography> discographies(int first, int last) {
        return jdbi.withHandle(handle -> handle.createQuery(JdbcContender.DISCOGRAPHIES)
                .bind(0, first)
                .bind(1, last)
                .scanResultSet((rows, context) -> {
                    try (context) {
                        return JdbcContender.discographiesOf(rows.get());
                    }
                }));
    }

    @Override
    public List<Disc> longestSongs(int first, int last) {
        return jdbi.withHandle(handle -> handle.createQuery(longest)
                .bind(0, first)
                .bind(1, last)
                .scanResultSet((rows, context) -> {
                    try (context) {
                        return JdbcContender.discsOf(rows.get());
                    }
                }));
    }

    @Override
    public void insert(List<Sale> sales) {
        jdbi.useTransaction(handle -> {
            try (PreparedBatch batch = handle.prepareBatch(JdbcContender.INSERT)) {
                for (Sale sale : sales) {
                    batch.bind(0, sale.invoiceId())
                            .bind(1, sale.customerId())
                            .bind(2, sale.invoiceDate())
                            .bind(3, sale.billingCity())
                            .bind(4, sale.total())
                            .add();
                }
                batch.execute();
            }
        });
    }
}
