package dev.rowloom.benchmarks.contenders;

import dev.rowloom.benchmarks.contenders.Views.AlbumView;
import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Named;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.Song;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** JDBC written by hand, which all others are measured against. */
public final class JdbcContender implements Contender {

    static final String TRACKS = """
            select t.track_id, t.name, t.milliseconds, t.unit_price, al.album_id, al.title, ar.artist_id, ar.name
            from track t left join album al on al.album_id = t.album_id left join artist ar on ar.artist_id = al.artist_id
            """;
    static final String TRACK_BY_KEY = TRACKS + "where t.track_id = ?";
    static final String TRACK_RANGE = TRACKS + "where t.track_id between ? and ? order by t.track_id";
    static final String DISCOGRAPHIES = """
            select ar.artist_id, ar.name, al.album_id, al.title, t.track_id, t.name, t.milliseconds
            from artist ar left join album al on al.artist_id = ar.artist_id left join track t on t.album_id = al.album_id
            where ar.artist_id between ? and ? order by ar.artist_id, al.album_id, t.track_id
            """;
    static final String INSERT =
            "insert into invoice (invoice_id, customer_id, invoice_date, billing_city, total) values (?, ?, ?, ?, ?)";

    private static final String LONGEST_BY_LATERAL = """
            select al.album_id, al.title, t.track_id, t.name, t.milliseconds
            from album al left join lateral (select track_id, name, milliseconds from track where album_id = al.album_id
                order by milliseconds desc, track_id limit 3) t on true
            where al.album_id between ? and ? order by al.album_id, t.milliseconds desc, t.track_id
            """;
    private static final String LONGEST_BY_WINDOW = """
            select album_id, title, track_id, name, milliseconds
            from (select al.album_id, al.title, t.track_id, t.name, t.milliseconds,
                    row_number() over (partition by al.album_id order by t.milliseconds desc, t.track_id) as place
                from album al left join track t on t.album_id = al.album_id where al.album_id between ? and ?
                fetch next 1000000 rows only) as ranked
            where place <= 3 order by album_id, place
            """;
    private static final String SEARCH = """
            select t.track_id, t.name, al.album_id, al.title from track t left join album al on al.album_id = t.album_id
            where t.genre_id = ? and t.name like ? and (t.name, t.track_id) > (?, ?) order by t.name, t.track_id limit 21
            """;

    private final DataSource pool;
    private final String longest;

    /** Makes a contender that may use lateral joins if the engine has them. */
    public JdbcContender(DataSource pool, boolean lateral) {
        this.pool = pool;
        this.longest = longestSongsSql(lateral);
    }

    static String longestSongsSql(boolean lateral) {
        return lateral ? LONGEST_BY_LATERAL : LONGEST_BY_WINDOW;
    }

    @Override
    public TrackView track(int id) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(TRACK_BY_KEY)) {
            statement.setInt(1, id);
            try (ResultSet rows = statement.executeQuery()) {
                if (!rows.next()) {
                    throw new NoSuchElementException();
                }
                return trackOf(rows);
            }
        }
    }

    @Override
    public List<TrackView> tracks(int first, int last) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(TRACK_RANGE);
                ResultSet rows = range(statement, first, last)) {
            List<TrackView> tracks = new ArrayList<>();
            while (rows.next()) {
                tracks.add(trackOf(rows));
            }
            return tracks;
        }
    }

    @Override
    public List<Discography> discographies(int first, int last) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(DISCOGRAPHIES);
                ResultSet rows = range(statement, first, last)) {
            return discographiesOf(rows);
        }
    }

    @Override
    public List<Disc> longestSongs(int first, int last) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(longest);
                ResultSet rows = range(statement, first, last)) {
            return discsOf(rows);
        }
    }

    @Override
    public void insert(List<Sale> sales) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(INSERT)) {
            connection.setAutoCommit(false);
            for (Sale sale : sales) {
                bind(statement, sale);
                statement.addBatch();
            }
            statement.executeBatch();
            connection.commit();
        }
    }

    /** It is given its values, so it neither parses a request nor reads or writes a cursor. */
    @Override
    public List<?> search(int genre) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(SEARCH)) {
            statement.setInt(1, genre);
            statement.setString(2, "%e%");
            statement.setString(3, RowloomContender.SEARCH_START);
            statement.setInt(4, 1);
            List<Map<String, @Nullable Object>> page = new ArrayList<>();
            try (ResultSet rows = statement.executeQuery()) {
                while (page.size() < 20 && rows.next()) {
                    Map<String, @Nullable Object> track = new LinkedHashMap<>();
                    track.put("id", rows.getInt(1));
                    track.put("name", rows.getString(2));
                    track.put("album", rows.getObject(3) == null ? null : Map.of("title", rows.getString(4)));
                    page.add(track);
                }
            }
            return page;
        }
    }

    static void bind(PreparedStatement statement, Sale sale) throws SQLException {
        statement.setInt(1, sale.invoiceId());
        statement.setInt(2, sale.customerId());
        statement.setObject(3, sale.invoiceDate());
        statement.setString(4, sale.billingCity());
        statement.setBigDecimal(5, sale.total());
    }

    static TrackView trackOf(ResultSet row) throws SQLException {
        int albumId = row.getInt(5);
        AlbumView album = row.wasNull()
                ? null
                : new AlbumView(albumId, row.getString(6), new Named(row.getInt(7), row.getString(8)));
        return new TrackView(row.getInt(1), row.getString(2), row.getInt(3), row.getBigDecimal(4), album);
    }

    static List<Discography> discographiesOf(ResultSet rows) throws SQLException {
        List<Discography> artists = new ArrayList<>();
        Discography artist = null;
        while (rows.next()) {
            int id = rows.getInt(1);
            if (artist == null || artist.id() != id) {
                artist = new Discography(id, rows.getString(2), new ArrayList<>());
                artists.add(artist);
            }
            addDiscRow(artist.discs(), rows, 3);
        }
        return artists;
    }

    static List<Disc> discsOf(ResultSet rows) throws SQLException {
        List<Disc> discs = new ArrayList<>();
        while (rows.next()) {
            addDiscRow(discs, rows, 1);
        }
        return discs;
    }

    private static void addDiscRow(List<Disc> discs, ResultSet row, int start) throws SQLException {
        int id = row.getInt(start);
        if (row.wasNull()) {
            return;
        }
        if (discs.isEmpty() || discs.get(discs.size() - 1).id() != id) {
            discs.add(new Disc(id, row.getString(start + 1), new ArrayList<>()));
        }
        int songId = row.getInt(start + 2);
        if (!row.wasNull()) {
            discs.get(discs.size() - 1).songs().add(new Song(songId, row.getString(start + 3), row.getInt(start + 4)));
        }
    }

    private static ResultSet range(PreparedStatement statement, int first, int last) throws SQLException {
        statement.setInt(1, first);
        statement.setInt(2, last);
        return statement.executeQuery();
    }
}
