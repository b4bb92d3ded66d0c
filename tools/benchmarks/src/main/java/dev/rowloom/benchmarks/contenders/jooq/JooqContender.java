package dev.rowloom.benchmarks.contenders.jooq;

import static dev.rowloom.benchmarks.contenders.jooq.JooqTables.ALBUM;
import static dev.rowloom.benchmarks.contenders.jooq.JooqTables.ARTIST;
import static dev.rowloom.benchmarks.contenders.jooq.JooqTables.INVOICE;
import static dev.rowloom.benchmarks.contenders.jooq.JooqTables.TRACK;
import static org.jooq.Functions.nullOnAllNull;
import static org.jooq.Records.mapping;
import static org.jooq.impl.DSL.multiset;
import static org.jooq.impl.DSL.row;
import static org.jooq.impl.DSL.select;

import dev.rowloom.benchmarks.contenders.Contender;
import dev.rowloom.benchmarks.contenders.Views.AlbumView;
import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Named;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.Song;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import dev.rowloom.benchmarks.contenders.jooq.JooqTables.Track;
import java.math.BigDecimal;
import java.util.List;
import javax.sql.DataSource;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Record3;
import org.jooq.Record5;
import org.jooq.SQLDialect;
import org.jooq.Select;
import org.jooq.SelectJoinStep;
import org.jooq.SelectWhereStep;
import org.jooq.conf.RenderQuotedNames;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;

/** jOOQ, with nested rows for objects and {@code MULTISET} for lists. */
public final class JooqContender implements Contender {

    private static final int ROWS_PER_INSERT = 1_000;
    private static final Track RIVAL = new Track("rival");

    static {
        System.setProperty("org.jooq.no-logo", "true");
        System.setProperty("org.jooq.no-tips", "true");
    }

    private final DSLContext db;
    private final boolean postgres;

    /** Makes a contender for PostgreSQL, or else for H2. */
    public JooqContender(DataSource pool, boolean postgres) {
        // Unquoted names let one set of tables serve both engines.
        Settings settings = new Settings()
                .withExecuteLogging(false)
                .withFetchWarnings(false)
                .withAttachRecords(false)
                .withRenderQuotedNames(RenderQuotedNames.EXPLICIT_DEFAULT_UNQUOTED);
        this.db = DSL.using(pool, postgres ? SQLDialect.POSTGRES : SQLDialect.H2, settings);
        this.postgres = postgres;
    }

    private SelectJoinStep<Record5<Integer, String, Integer, BigDecimal, AlbumView>> trackViews() {
        return db.select(
                        TRACK.trackId,
                        TRACK.name,
                        TRACK.milliseconds,
                        TRACK.unitPrice,
                        row(
                                        ALBUM.albumId,
                                        ALBUM.title,
                                        row(ARTIST.artistId, ARTIST.name).mapping(nullOnAllNull(Named::new)))
                                .mapping(nullOnAllNull(AlbumView::new)))
                .from(TRACK)
                .leftJoin(ALBUM)
                .on(ALBUM.albumId.eq(TRACK.albumId))
                .leftJoin(ARTIST)
                .on(ARTIST.artistId.eq(ALBUM.artistId));
    }

    private static SelectWhereStep<Record3<Integer, String, Integer>> songs() {
        return select(TRACK.trackId, TRACK.name, TRACK.milliseconds).from(TRACK);
    }

    private static Field<List<Song>> listOf(Select<Record3<Integer, String, Integer>> songs) {
        return multiset(songs).convertFrom(rows -> rows.map(mapping(Song::new)));
    }

    @Override
    public TrackView track(int id) {
        return trackViews().where(TRACK.trackId.eq(id)).fetchSingle(mapping(TrackView::new));
    }

    @Override
    public List<TrackView> tracks(int first, int last) {
        return trackViews()
                .where(TRACK.trackId.between(first, last))
                .orderBy(TRACK.trackId)
                .fetch(mapping(TrackView::new));
    }

    @Override
    public List<Discography> discographies(int first, int last) {
        Field<List<Song>> songs =
                listOf(songs().where(TRACK.albumId.eq(ALBUM.albumId)).orderBy(TRACK.trackId));
        Field<List<Disc>> discs = multiset(select(ALBUM.albumId, ALBUM.title, songs)
                        .from(ALBUM)
                        .where(ALBUM.artistId.eq(ARTIST.artistId))
                        .orderBy(ALBUM.albumId))
                .convertFrom(rows -> rows.map(mapping(Disc::new)));
        return db.select(ARTIST.artistId, ARTIST.name, discs)
                .from(ARTIST)
                .where(ARTIST.artistId.between(first, last))
                .orderBy(ARTIST.artistId)
                .fetch(mapping(Discography::new));
    }

    @Override
    public List<Disc> longestSongs(int first, int last) {
        return db.select(ALBUM.albumId, ALBUM.title, listOf(longestOfAlbum()))
                .from(ALBUM)
                .where(ALBUM.albumId.between(first, last))
                .orderBy(ALBUM.albumId)
                .fetch(mapping(Disc::new));
    }

    private Select<Record3<Integer, String, Integer>> longestOfAlbum() {
        if (postgres) {
            return songs().where(TRACK.albumId.eq(ALBUM.albumId))
                    .orderBy(TRACK.milliseconds.desc(), TRACK.trackId)
                    .limit(DSL.inline(3));
        }
        // A MULTISET with a limit becomes a correlated derived table, which H2 lacks.
        return songs().where(TRACK.trackId.in(select(RIVAL.trackId)
                        .from(RIVAL)
                        .where(RIVAL.albumId.eq(ALBUM.albumId))
                        .orderBy(RIVAL.milliseconds.desc(), RIVAL.trackId)
                        .limit(DSL.inline(3))))
                .orderBy(TRACK.milliseconds.desc(), TRACK.trackId);
    }

    @Override
    public void insert(List<Sale> sales) {
        db.transaction(transaction -> {
            for (int from = 0; from < sales.size(); from += ROWS_PER_INSERT) {
                transaction
                        .dsl()
                        .insertInto(
                                INVOICE,
                                INVOICE.invoiceId,
                                INVOICE.customerId,
                                INVOICE.invoiceDate,
                                INVOICE.billingCity,
                                INVOICE.total)
                        .valuesOfRows(sales.subList(from, Math.min(from + ROWS_PER_INSERT, sales.size())).stream()
                                .map(sale -> row(
                                        sale.invoiceId(),
                                        sale.customerId(),
                                        sale.invoiceDate(),
                                        sale.billingCity(),
                                        sale.total()))
                                .toList())
                        .execute();
            }
        });
    }

    @Override
    public String render(int id) {
        return trackViews().where(TRACK.trackId.eq(id)).getSQL();
    }
}
