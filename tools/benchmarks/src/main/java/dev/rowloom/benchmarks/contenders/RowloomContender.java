package dev.rowloom.benchmarks.contenders;

import static dev.rowloom.Dsl.row;
import static dev.rowloom.benchmarks.contenders.RowloomTables.ALBUM;
import static dev.rowloom.benchmarks.contenders.RowloomTables.ARTIST;
import static dev.rowloom.benchmarks.contenders.RowloomTables.INVOICE;
import static dev.rowloom.benchmarks.contenders.RowloomTables.TRACK;

import dev.rowloom.QueryConnection;
import dev.rowloom.benchmarks.contenders.RowloomTables.Album;
import dev.rowloom.benchmarks.contenders.RowloomTables.Track;
import dev.rowloom.benchmarks.contenders.Views.AlbumView;
import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Named;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.Song;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rowloom. Even the projections are built on every call, though a user may keep them in constants. */
public final class RowloomContender implements Contender {

    /** The name of track 1, after which the page of each search starts. */
    public static final String SEARCH_START = "Loom";

    private static final String REQUEST = """
            {"filter": {"genreId": {"equals": %d}, "name": {"contains": "e"}},
             "sort": "name", "fields": ["id", "name", "album.title"], "size": 20, "after": "%s"}""";

    record Found(
            int id,
            String name,
            @Nullable Integer genreId,
            int milliseconds,
            @Nullable AlbumView album) {}

    private final QueryConnection db;
    private final Map<Integer, String> requests = new HashMap<>();

    /** Makes a contender on a connection, which may be the starter's. */
    public RowloomContender(QueryConnection db) {
        this.db = db;
    }

    private static Projection<AlbumView> albumView(Album album) {
        return row(
                        album.albumId,
                        album.title,
                        row(album.artist().artistId, album.artist().name).to(Named::new))
                .to(AlbumView::new);
    }

    private Select<TrackView> trackViews() {
        return db.selectFrom(TRACK)
                .select(row(TRACK.trackId, TRACK.name, TRACK.milliseconds, TRACK.unitPrice, albumView(TRACK.album()))
                        .to(TrackView::new));
    }

    private static Projection<Disc> disc(Album album, Many<Track> tracks) {
        return row(
                        album.albumId,
                        album.title,
                        tracks.list(track -> row(track.trackId, track.name, track.milliseconds)
                                .to(Song::new)))
                .to(Disc::new);
    }

    @Override
    public TrackView track(int id) {
        return trackViews().where(TRACK.trackId.eq(id)).executeSelectOne();
    }

    @Override
    public List<TrackView> tracks(int first, int last) {
        return trackViews()
                .where(TRACK.trackId.between(first, last))
                .orderBy(TRACK.trackId.asc())
                .executeSelectMany();
    }

    @Override
    public List<Discography> discographies(int first, int last) {
        return db.selectFrom(ARTIST)
                .where(ARTIST.artistId.between(first, last))
                .select(row(ARTIST.artistId, ARTIST.name, ARTIST.albums().list(album -> disc(album, album.tracks())))
                        .to(Discography::new))
                .orderBy(ARTIST.artistId.asc())
                .executeSelectMany();
    }

    @Override
    public List<Disc> longestSongs(int first, int last) {
        return db.selectFrom(ALBUM)
                .where(ALBUM.albumId.between(first, last))
                .select(disc(
                        ALBUM,
                        ALBUM.tracks()
                                .orderBy(track -> track.milliseconds.desc())
                                .limit(3)))
                .orderBy(ALBUM.albumId.asc())
                .executeSelectMany();
    }

    @Override
    public void insert(List<Sale> sales) {
        db.insertInto(INVOICE).values(sales).executeInsert();
    }

    @Override
    public String render(int id) {
        return trackViews().where(TRACK.trackId.eq(id)).toSql().text();
    }

    @Override
    public List<?> search(int genre) {
        String body = requests.computeIfAbsent(genre, key -> REQUEST.formatted(key, startCursor()));
        return found().executeSearch(SearchRequest.fromJson(body, db.limits())).items();
    }

    private Select<Found> found() {
        return db.selectFrom(TRACK)
                .select(row(TRACK.trackId, TRACK.name, TRACK.genreId, TRACK.milliseconds, albumView(TRACK.album()))
                        .to(Found::new));
    }

    private String startCursor() {
        String first = "{\"filter\": {\"name\": {\"greaterOrEqual\": \"" + SEARCH_START
                + "\"}}, \"sort\": \"name\", \"size\": 1}";
        return found().executeSearch(SearchRequest.fromJson(first, db.limits()))
                .next()
                .orElseThrow();
    }
}
