package dev.rowloom.demo;

import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.math.BigDecimal;

/** The store's tables: columns are fields, and relations are methods. */
final class Tables {

    static final Artist ARTIST = new Artist();
    static final Track TRACK = new Track();
    static final Employee EMPLOYEE = new Employee();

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
}
