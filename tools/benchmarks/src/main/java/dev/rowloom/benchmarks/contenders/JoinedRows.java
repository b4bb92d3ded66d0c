package dev.rowloom.benchmarks.contenders;

import dev.rowloom.benchmarks.contenders.Views.AlbumView;
import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Named;
import dev.rowloom.benchmarks.contenders.Views.Song;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Makes records from the rows of ordered left joins, for the libraries that cannot nest them. Columns are in the order of JDBC's. */
public final class JoinedRows {

    private JoinedRows() {}

    /** Reads a track, its album and its artist. */
    public static TrackView track(Object[] row) {
        AlbumView album = row[4] == null
                ? null
                : new AlbumView((int) row[4], (String) row[5], new Named((int) row[6], (String) row[7]));
        return new TrackView((int) row[0], (String) row[1], (int) row[2], (BigDecimal) row[3], album);
    }

    /** Groups rows of an artist, an album and a track. */
    public static <R> List<Discography> discographies(List<R> rows, Function<R, Object[]> columns) {
        List<Discography> artists = new ArrayList<>();
        Discography artist = null;
        for (R each : rows) {
            Object[] row = columns.apply(each);
            if (artist == null || artist.id() != (int) row[0]) {
                artist = new Discography((int) row[0], (String) row[1], new ArrayList<>());
                artists.add(artist);
            }
            addDiscRow(artist.discs(), row, 2);
        }
        return artists;
    }

    /** Groups rows of an album and a track. */
    public static <R> List<Disc> discs(List<R> rows, Function<R, Object[]> columns) {
        List<Disc> discs = new ArrayList<>();
        for (R row : rows) {
            addDiscRow(discs, columns.apply(row), 0);
        }
        return discs;
    }

    private static void addDiscRow(List<Disc> discs, Object[] row, int start) {
        if (!(row[start] instanceof Integer id)) {
            return;
        }
        if (discs.isEmpty() || discs.get(discs.size() - 1).id() != id) {
            discs.add(new Disc(id, (String) row[start + 1], new ArrayList<>()));
        }
        if (row[start + 2] instanceof Integer songId) {
            discs.get(discs.size() - 1).songs().add(new Song(songId, (String) row[start + 3], (int) row[start + 4]));
        }
    }
}
