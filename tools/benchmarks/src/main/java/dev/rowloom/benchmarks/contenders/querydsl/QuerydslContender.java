package dev.rowloom.benchmarks.contenders.querydsl;

import static dev.rowloom.benchmarks.contenders.querydsl.QuerydslTables.ALBUM;
import static dev.rowloom.benchmarks.contenders.querydsl.QuerydslTables.ARTIST;
import static dev.rowloom.benchmarks.contenders.querydsl.QuerydslTables.INVOICE;
import static dev.rowloom.benchmarks.contenders.querydsl.QuerydslTables.TRACK;

import com.querydsl.core.Tuple;
import com.querydsl.core.types.dsl.Expressions;
import com.querydsl.core.types.dsl.NumberPath;
import com.querydsl.sql.Configuration;
import com.querydsl.sql.H2Templates;
import com.querydsl.sql.PostgreSQLTemplates;
import com.querydsl.sql.SQLExpressions;
import com.querydsl.sql.SQLQuery;
import com.querydsl.sql.SQLQueryFactory;
import com.querydsl.sql.SQLTemplates;
import com.querydsl.sql.dml.SQLInsertClause;
import dev.rowloom.benchmarks.contenders.Contender;
import dev.rowloom.benchmarks.contenders.JoinedRows;
import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import dev.rowloom.benchmarks.contenders.querydsl.QuerydslTables.QTrack;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;

/** Querydsl SQL. It reads tuples, which need no reflection and, unlike {@code GroupBy}, can be grouped into two levels of lists. */
public final class QuerydslContender implements Contender {

    private static final int ROWS_PER_INSERT = 1_000;
    private static final QTrack RIVAL = new QTrack("rival");
    private static final NumberPath<Long> PLACE = Expressions.numberPath(Long.class, TRACK, "place");

    private final DataSource pool;
    private final boolean postgres;
    private final SQLQueryFactory db;
    private final Configuration inTransaction;

    /** Makes a contender for PostgreSQL, or else for H2. */
    public QuerydslContender(DataSource pool, boolean postgres) {
        SQLTemplates templates = postgres ? new PostgreSQLTemplates() : new H2Templates();
        this.pool = pool;
        this.postgres = postgres;
        this.db = new SQLQueryFactory(new Configuration(templates), pool);
        // The factory's configuration closes the connection after each statement.
        this.inTransaction = new Configuration(templates);
    }

    private SQLQuery<Tuple> trackRows() {
        return db.select(
                        TRACK.trackId,
                        TRACK.name,
                        TRACK.milliseconds,
                        TRACK.unitPrice,
                        ALBUM.albumId,
                        ALBUM.title,
                        ARTIST.artistId,
                        ARTIST.name)
                .from(TRACK)
                .leftJoin(ALBUM)
                .on(ALBUM.albumId.eq(TRACK.albumId))
                .leftJoin(ARTIST)
                .on(ARTIST.artistId.eq(ALBUM.artistId));
    }

    @Override
    public TrackView track(int id) {
        return JoinedRows.track(
                trackRows().where(TRACK.trackId.eq(id)).fetchOne().toArray());
    }

    @Override
    public List<TrackView> tracks(int first, int last) {
        return trackRows().where(TRACK.trackId.between(first, last)).orderBy(TRACK.trackId.asc()).fetch().stream()
                .map(row -> JoinedRows.track(row.toArray()))
                .toList();
    }

    @Override
    public List<Discography> discographies(int first, int last) {
        List<Tuple> rows = db.select(
                        ARTIST.artistId,
                        ARTIST.name,
                        ALBUM.albumId,
                        ALBUM.title,
                        TRACK.trackId,
                        TRACK.name,
                        TRACK.milliseconds)
                .from(ARTIST)
                .leftJoin(ALBUM)
                .on(ALBUM.artistId.eq(ARTIST.artistId))
                .leftJoin(TRACK)
                .on(TRACK.albumId.eq(ALBUM.albumId))
                .where(ARTIST.artistId.between(first, last))
                .orderBy(ARTIST.artistId.asc(), ALBUM.albumId.asc(), TRACK.trackId.asc())
                .fetch();
        return JoinedRows.discographies(rows, Tuple::toArray);
    }

    @Override
    public List<Disc> longestSongs(int first, int last) {
        SQLQuery<Tuple> albums = db.select(ALBUM.albumId, ALBUM.title, TRACK.trackId, TRACK.name, TRACK.milliseconds)
                .from(ALBUM);
        // Querydsl has no lateral join, so PostgreSQL gets the next best statement.
        SQLQuery<Tuple> joined = postgres
                ? albums.leftJoin(ranked(first, last), TRACK).on(TRACK.albumId.eq(ALBUM.albumId), PLACE.loe(3))
                : albums.leftJoin(TRACK).on(TRACK.trackId.in(longestOfAlbum()));
        List<Tuple> rows = joined.where(ALBUM.albumId.between(first, last))
                .orderBy(ALBUM.albumId.asc(), TRACK.milliseconds.desc(), TRACK.trackId.asc())
                .fetch();
        return JoinedRows.discs(rows, Tuple::toArray);
    }

    private static SQLQuery<Tuple> ranked(int first, int last) {
        return SQLExpressions.select(
                        RIVAL.albumId,
                        RIVAL.trackId,
                        RIVAL.name,
                        RIVAL.milliseconds,
                        SQLExpressions.rowNumber()
                                .over()
                                .partitionBy(RIVAL.albumId)
                                .orderBy(RIVAL.milliseconds.desc(), RIVAL.trackId.asc())
                                .as("place"))
                .from(RIVAL)
                .where(RIVAL.albumId.between(first, last));
    }

    private static SQLQuery<Integer> longestOfAlbum() {
        return SQLExpressions.select(RIVAL.trackId)
                .from(RIVAL)
                .where(RIVAL.albumId.eq(ALBUM.albumId))
                .orderBy(RIVAL.milliseconds.desc(), RIVAL.trackId.asc())
                .limit(3);
    }

    @Override
    public void insert(List<Sale> sales) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            connection.setAutoCommit(false);
            for (int from = 0; from < sales.size(); from += ROWS_PER_INSERT) {
                SQLInsertClause insert = new SQLInsertClause(connection, inTransaction, INVOICE);
                insert.setBatchToBulk(true);
                for (Sale sale : sales.subList(from, Math.min(from + ROWS_PER_INSERT, sales.size()))) {
                    insert.set(INVOICE.invoiceId, sale.invoiceId())
                            .set(INVOICE.customerId, sale.customerId())
                            .set(INVOICE.invoiceDate, sale.invoiceDate())
                            .set(INVOICE.billingCity, sale.billingCity())
                            .set(INVOICE.total, sale.total())
                            .addBatch();
                }
                insert.execute();
            }
            connection.commit();
        }
    }

    @Override
    public String render(int id) {
        return trackRows().where(TRACK.trackId.eq(id)).getSQL().getSQL();
    }
}
