package dev.rowloom.benchmarks.contenders;

import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring's {@code JdbcClient}, with the SQL and the mappers of {@link JdbcContender}. */
public final class JdbcClientContender implements Contender {

    private final JdbcClient client;
    private final TransactionTemplate transaction;
    private final String longest;

    /** Makes a contender that may use lateral joins if the engine has them. */
    public JdbcClientContender(DataSource pool, boolean lateral) {
        this.client = JdbcClient.create(pool);
        this.transaction = new TransactionTemplate(new JdbcTransactionManager(pool));
        this.longest = JdbcContender.longestSongsSql(lateral);
    }

    @Override
    public TrackView track(int id) {
        return client.sql(JdbcContender.TRACK_BY_KEY)
                .param(id)
                .query((row, index) -> JdbcContender.trackOf(row))
                .single();
    }

    @Override
    public List<TrackView> tracks(int first, int last) {
        return client.sql(JdbcContender.TRACK_RANGE)
                .params(first, last)
                .query((row, index) -> JdbcContender.trackOf(row))
                .list();
    }

    @Override
    public List<Discography> discographies(int first, int last) {
        return client.sql(JdbcContender.DISCOGRAPHIES).params(first, last).query(JdbcContender::discographiesOf);
    }

    @Override
    public List<Disc> longestSongs(int first, int last) {
        return client.sql(longest).params(first, last).query(JdbcContender::discsOf);
    }

    @Override
    public void insert(List<Sale> sales) {
        JdbcClient.BatchSpec batch = client.sql(JdbcContender.INSERT).batch();
        for (Sale sale : sales) {
            batch.entry(
                    List.of(sale.invoiceId(), sale.customerId(), sale.invoiceDate(), sale.billingCity(), sale.total()));
        }
        transaction.executeWithoutResult(status -> batch.update());
    }
}
