// Rowloom generated Playlist, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;

/** The table playlist. */
public final class Playlist extends Table<Playlist> {
    public final NumberExpr<Integer> playlistId = generatedPrimaryKey("playlist_id", INT);
    public final TextExpr name = column("name", STRING);

    Playlist() {
        super("playlist", Playlist::new);
    }

    public Many<PlaylistTrack> playlistTracks() {
        return hasMany("playlistTracks", PlaylistTrack::new, playlistTrack -> playlistTrack.playlistId.eq(playlistId));
    }

    public Many<Track> tracks() {
        return hasManyThrough("tracks", playlistTracks(), PlaylistTrack::track);
    }
}
