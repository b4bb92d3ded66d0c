package dev.rowloom.benchmarks.contenders.jimmer;

import static org.babyfish.jimmer.sql.fetcher.ReferenceFetchType.JOIN_ALWAYS;

import dev.rowloom.benchmarks.contenders.Contender;
import dev.rowloom.benchmarks.contenders.Views.AlbumView;
import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Named;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.Song;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import java.util.List;
import java.util.Objects;
import javax.sql.DataSource;
import org.babyfish.jimmer.sql.JSqlClient;
import org.babyfish.jimmer.sql.dialect.H2Dialect;
import org.babyfish.jimmer.sql.dialect.PostgresDialect;
import org.babyfish.jimmer.sql.runtime.ConnectionManager;

/** Jimmer's object fetchers, copied into the records. Objects come by joins, and each level of lists by a statement of its own. */
public final class JimmerContender implements Contender {

    /** More than the parents of any level, where the default of 16 would take many statements. */
    private static final int PARENTS_PER_STATEMENT = 500;

    private static final ArtistTable ARTIST = ArtistTable.$;
    private static final AlbumTable ALBUM = AlbumTable.$;
    private static final TrackTable TRACK = TrackTable.$;

    private final JSqlClient db;

    /** Makes a contender for PostgreSQL, or else for H2. */
    public JimmerContender(DataSource pool, boolean postgres) {
        this.db = JSqlClient.newBuilder()
                .setConnectionManager(ConnectionManager.simpleConnectionManager(pool))
                .setDialect(postgres ? new PostgresDialect() : new H2Dialect())
                .setDefaultListBatchSize(PARENTS_PER_STATEMENT)
                .build();
    }

    private static TrackFetcher trackWithAlbum() {
        return TrackFetcher.$
                .allScalarFields()
                .album(JOIN_ALWAYS, AlbumFetcher.$.title().artist(JOIN_ALWAYS, ArtistFetcher.$.name()));
    }

    @Override
    public TrackView track(int id) {
        return trackOf(db.createQuery(TRACK)
                .where(TRACK.id().eq(id))
                .select(TRACK.fetch(trackWithAlbum()))
                .execute()
                .get(0));
    }

    @Override
    public List<TrackView> tracks(int first, int last) {
        return db
                .createQuery(TRACK)
                .where(TRACK.id().between(first, last))
                .orderBy(TRACK.id())
                .select(TRACK.fetch(trackWithAlbum()))
                .execute()
                .stream()
                .map(JimmerContender::trackOf)
                .toList();
    }

    @Override
    public List<Discography> discographies(int first, int last) {
        AlbumFetcher album = AlbumFetcher.$
                .title()
                .tracks(
                        TrackFetcher.$.name().milliseconds(),
                        tracks -> tracks.filter(
                                query -> query.orderBy(query.getTable().id())));
        ArtistFetcher artist = ArtistFetcher.$
                .name()
                .albums(
                        album,
                        albums -> albums.filter(
                                query -> query.orderBy(query.getTable().id())));
        return db
                .createQuery(ARTIST)
                .where(ARTIST.id().between(first, last))
                .orderBy(ARTIST.id())
                .select(ARTIST.fetch(artist))
                .execute()
                .stream()
                .map(each -> new Discography(each.id(), each.name(), discsOf(each.albums())))
                .toList();
    }

    @Override
    public List<Disc> longestSongs(int first, int last) {
        AlbumFetcher album = AlbumFetcher.$
                .title()
                .tracks(
                        TrackFetcher.$.name().milliseconds(),
                        tracks -> tracks.limit(3)
                                .filter(query -> query.orderBy(
                                        query.getTable().milliseconds().desc(),
                                        query.getTable().id().asc())));
        return discsOf(db.createQuery(ALBUM)
                .where(ALBUM.id().between(first, last))
                .orderBy(ALBUM.id())
                .select(ALBUM.fetch(album))
                .execute());
    }

    private static TrackView trackOf(Track track) {
        Album album = track.album();
        return new TrackView(
                track.id(),
                track.name(),
                track.milliseconds(),
                track.unitPrice(),
                album == null ? null : albumOf(album));
    }

    private static AlbumView albumOf(Album album) {
        Artist artist = Objects.requireNonNull(album.artist());
        return new AlbumView(album.id(), album.title(), new Named(artist.id(), artist.name()));
    }

    private static List<Disc> discsOf(List<Album> albums) {
        return albums.stream()
                .map(album -> new Disc(
                        album.id(),
                        album.title(),
                        album.tracks().stream()
                                .map(track -> new Song(track.id(), track.name(), track.milliseconds()))
                                .toList()))
                .toList();
    }

    @Override
    public void insert(List<Sale> sales) {
        throw new UnsupportedOperationException();
    }
}
