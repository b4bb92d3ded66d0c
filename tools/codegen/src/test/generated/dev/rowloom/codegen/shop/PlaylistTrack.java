// Rowloom generated PlaylistTrack, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.INT;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.table.Table;

/** The table playlist_track. */
public final class PlaylistTrack extends Table<PlaylistTrack> {
    public final NumberExpr<Integer> playlistId = primaryKey("playlist_id", INT);
    public final NumberExpr<Integer> trackId = primaryKey("track_id", INT);

    PlaylistTrack() {
        super("playlist_track", PlaylistTrack::new);
    }

    public Playlist playlist() {
        return belongsTo("playlist", Playlist::new, playlist -> playlist.playlistId.eq(playlistId));
    }

    public Track track() {
        return belongsTo("track", Track::new, track -> track.trackId.eq(trackId));
    }
}
