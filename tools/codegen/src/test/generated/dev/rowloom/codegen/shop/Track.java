// Rowloom generated Track, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.math.BigDecimal;

/** The table track. */
public final class Track extends Table<Track> {
    public final NumberExpr<Integer> trackId = generatedPrimaryKey("track_id", INT);
    public final NumberExpr<Integer> albumId = column("album_id", INT.optional());
    public final TextExpr name = column("name", STRING);
    public final NumberExpr<BigDecimal> price = columnWithDefault("price", DECIMAL);

    Track() {
        super("track", Track::new);
    }

    public Album album() {
        return belongsTo("album", Album::new, album -> album.albumId.eq(albumId));
    }

    public Many<PlaylistTrack> playlistTracks() {
        return hasMany("playlistTracks", PlaylistTrack::new, playlistTrack -> playlistTrack.trackId.eq(trackId));
    }

    public Many<Playlist> playlists() {
        return hasManyThrough("playlists", playlistTracks(), PlaylistTrack::playlist);
    }
}
