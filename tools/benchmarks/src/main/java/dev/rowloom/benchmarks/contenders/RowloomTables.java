package dev.rowloom.benchmarks.contenders;

import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.math.BigDecimal;
import java.time.LocalDate;

/** The store's tables, as the generator writes them. */
final class RowloomTables {

    static final class Artist extends Table<Artist> {
        final NumberExpr<Integer> artistId = primaryKey("artist_id", INT);
        final TextExpr name = column("name", STRING.optional());

        Artist() {
            super("artist", Artist::new);
        }

        Many<Album> albums() {
            return hasMany("albums", Album::new, album -> album.artistId.eq(artistId));
        }
    }

    static final class Album extends Table<Album> {
        final NumberExpr<Integer> albumId = primaryKey("album_id", INT);
        final NumberExpr<Integer> artistId = column("artist_id", INT);
        final TextExpr title = column("title", STRING);

        Album() {
            super("album", Album::new);
        }

        Artist artist() {
            return belongsTo("artist", Artist::new, artist -> artist.artistId.eq(artistId));
        }

        Many<Track> tracks() {
            return hasMany("tracks", Track::new, track -> track.albumId.eq(albumId));
        }
    }

    static final class Track extends Table<Track> {
        final NumberExpr<Integer> trackId = primaryKey("track_id", INT);
        final NumberExpr<Integer> albumId = column("album_id", INT.optional());
        final NumberExpr<Integer> genreId = column("genre_id", INT.optional());
        final TextExpr name = column("name", STRING);
        final TextExpr composer = column("composer", STRING.optional());
        final NumberExpr<Integer> milliseconds = column("milliseconds", INT);
        final NumberExpr<BigDecimal> unitPrice = column("unit_price", DECIMAL);

        Track() {
            super("track", Track::new);
        }

        Album album() {
            return belongsTo("album", Album::new, album -> album.albumId.eq(albumId));
        }
    }

    static final class Invoice extends Table<Invoice> {
        final NumberExpr<Integer> invoiceId = primaryKey("invoice_id", INT);
        final NumberExpr<Integer> customerId = column("customer_id", INT);
        final TimeExpr<LocalDate> invoiceDate = column("invoice_date", LOCAL_DATE);
        final TextExpr billingCity = column("billing_city", STRING.optional());
        final NumberExpr<BigDecimal> total = column("total", DECIMAL);

        Invoice() {
            super("invoice", Invoice::new);
        }
    }

    static final Artist ARTIST = new Artist();
    static final Album ALBUM = new Album();
    static final Track TRACK = new Track();
    static final Invoice INVOICE = new Invoice();

    private RowloomTables() {}
}
