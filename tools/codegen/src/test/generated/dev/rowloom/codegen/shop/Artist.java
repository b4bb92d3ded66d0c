// Rowloom generated Artist, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;

/** The table artist. */
public final class Artist extends Table<Artist> {
    public final NumberExpr<Integer> artistId = generatedPrimaryKey("artist_id", INT);
    public final TextExpr name = column("name", STRING);

    Artist() {
        super("artist", Artist::new);
    }

    public Many<Album> albums() {
        return hasMany("albums", Album::new, album -> album.artistId.eq(artistId));
    }

    public Biography biography() {
        return hasOne("biography", Biography::new, biography -> biography.artistId.eq(artistId));
    }
}
