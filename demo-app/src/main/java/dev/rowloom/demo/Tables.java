package dev.rowloom.demo;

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

/** The store's tables: columns are fields, and relations are methods. */
final class Tables {

    static final Artist ARTIST = new Artist();
    static final Album ALBUM = new Album();
    static final Track TRACK = new Track();
    static final Employee EMPLOYEE = new Employee();
    static final Customer CUSTOMER = new Customer();
    static final Invoice INVOICE = new Invoice();

    private Tables() {}

    static final class Artist extends Table<Artist> {
        final NumberExpr<Integer> id = primaryKey("artist_id", INT);
        final TextExpr name = column("name", STRING.optional());

        Artist() {
            super("artist", Artist::new);
        }

        Many<Album> albums() {
            return hasMany("albums", Album::new, album -> album.artistId.eq(id));
        }
    }

    static final class Genre extends Table<Genre> {
        final NumberExpr<Integer> id = primaryKey("genre_id", INT);
        final TextExpr name = column("name", STRING.optional());

        Genre() {
            super("genre", Genre::new);
        }
    }

    static final class Album extends Table<Album> {
        final NumberExpr<Integer> id = primaryKey("album_id", INT);
        final TextExpr title = column("title", STRING);
        final NumberExpr<Integer> artistId = column("artist_id", INT);

        Album() {
            super("album", Album::new);
        }

        Many<Track> tracks() {
            return hasMany("tracks", Track::new, track -> track.albumId.eq(id));
        }

        Artist artist() {
            return belongsTo("artist", Artist::new, artist -> artist.id.eq(artistId));
        }
    }

    static final class Track extends Table<Track> {
        final NumberExpr<Integer> id = primaryKey("track_id", INT);
        final TextExpr name = column("name", STRING);
        final NumberExpr<Integer> albumId = column("album_id", INT.optional());
        final NumberExpr<Integer> genreId = column("genre_id", INT.optional());
        final TextExpr composer = column("composer", STRING.optional());
        final NumberExpr<Integer> milliseconds = column("milliseconds", INT);
        final NumberExpr<BigDecimal> unitPrice = column("unit_price", DECIMAL);

        Track() {
            super("track", Track::new);
        }

        Album album() {
            return belongsTo("album", Album::new, album -> album.id.eq(albumId));
        }

        Genre genre() {
            return belongsTo("genre", Genre::new, genre -> genre.id.eq(genreId));
        }
    }

    static final class Employee extends Table<Employee> {
        final NumberExpr<Integer> id = primaryKey("employee_id", INT);
        final TextExpr firstName = column("first_name", STRING);
        final TextExpr lastName = column("last_name", STRING);
        final NumberExpr<Integer> reportsTo = column("reports_to", INT.optional());

        Employee() {
            super("employee", Employee::new);
        }

        Employee manager() {
            return belongsTo("manager", Employee::new, manager -> manager.id.eq(reportsTo));
        }
    }

    static final class Customer extends Table<Customer> {
        final NumberExpr<Integer> id = primaryKey("customer_id", INT);
        final TextExpr firstName = column("first_name", STRING);
        final TextExpr lastName = column("last_name", STRING);
        final TextExpr city = column("city", STRING.optional());
        final TextExpr country = column("country", STRING.optional());
        final TextExpr email = column("email", STRING);

        Customer() {
            super("customer", Customer::new);
        }

        Many<Invoice> invoices() {
            return hasMany("invoices", Invoice::new, invoice -> invoice.customerId.eq(id));
        }
    }

    static final class Invoice extends Table<Invoice> {
        final NumberExpr<Integer> id = primaryKey("invoice_id", INT);
        final NumberExpr<Integer> customerId = column("customer_id", INT);
        final TimeExpr<LocalDate> date = column("invoice_date", LOCAL_DATE);
        final TextExpr billingCity = column("billing_city", STRING.optional());
        final NumberExpr<BigDecimal> total = column("total", DECIMAL);

        Invoice() {
            super("invoice", Invoice::new);
        }

        Customer customer() {
            return belongsTo("customer", Customer::new, customer -> customer.id.eq(customerId));
        }
    }
}
