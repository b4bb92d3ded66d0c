package dev.rowloom.benchmarks.contenders;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What every contender must return. */
public final class Views {

    /** An artist. */
    public record Named(int id, @Nullable String name) {}

    /** An album with its artist. */
    public record AlbumView(int id, String title, Named artist) {}

    /** A track with two nested objects. */
    public record TrackView(
            int id,
            String name,
            int milliseconds,
            BigDecimal price,
            @Nullable AlbumView album) {}

    /** A track in a list. */
    public record Song(int id, String name, int milliseconds) {}

    /** An album with a list. */
    public record Disc(int id, String title, List<Song> songs) {}

    /** An artist with two levels of lists. */
    public record Discography(int id, @Nullable String name, List<Disc> discs) {}

    /** A row to insert. */
    public record Sale(int invoiceId, int customerId, LocalDate invoiceDate, String billingCity, BigDecimal total) {}

    private Views() {}
}
