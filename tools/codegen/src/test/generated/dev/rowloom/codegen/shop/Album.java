// Rowloom generated Album, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;

/** The table album. */
public final class Album extends Table<Album> {
    public final NumberExpr<Integer> albumId = generatedPrimaryKey("album_id", INT);
    public final NumberExpr<Integer> artistId = column("artist_id", INT);
    public final TextExpr title = column("title", STRING);

    Album() {
        super("album", Album::new);
    }

    public Artist artist() {
        return belongsTo("artist", Artist::new, artist -> artist.artistId.eq(artistId));
    }

    public Many<Track> tracks() {
        return hasMany("tracks", Track::new, track -> track.albumId.eq(albumId));
    }
}
