package dev.rowloom.benchmarks.contenders;

import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import java.util.List;

/** One library. It takes a connection from the pool for each call, and builds its query anew. Ranges include both ends. */
public interface Contender extends AutoCloseable {

    /** Returns one track. */
    TrackView track(int id) throws Exception;

    /** Returns a range of tracks, in order of id. */
    List<TrackView> tracks(int first, int last) throws Exception;

    /** Returns a range of artists with their albums and tracks, all in order of id. */
    List<Discography> discographies(int first, int last) throws Exception;

    /** Returns a range of albums in order of id, each with its three longest tracks. Ties go by id. */
    List<Disc> longestSongs(int first, int last) throws Exception;

    /** Inserts invoices in one transaction. */
    void insert(List<Sale> sales) throws Exception;

    /** Returns the SQL of {@link #track}, and runs nothing. */
    default String render(int id) {
        throw new UnsupportedOperationException();
    }

    /** Returns the tracks of a page of a search, as maps: those of a genre whose name has a word, after a cursor. */
    default List<?> search(int genre) throws Exception {
        throw new UnsupportedOperationException();
    }

    @Override
    default void close() {}
}
