// Rowloom generated Tables, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

/** The tables and views of the schema. */
public final class Tables {
    public static final Album ALBUM = new Album();
    public static final Artist ARTIST = new Artist();
    public static final Biography BIOGRAPHY = new Biography();
    public static final Discography DISCOGRAPHY = new Discography();
    public static final Employee EMPLOYEE = new Employee();
    public static final Handover HANDOVER = new Handover();
    public static final Playlist PLAYLIST = new Playlist();
    public static final PlaylistTrack PLAYLIST_TRACK = new PlaylistTrack();
    public static final Shelf SHELF = new Shelf();
    public static final Track TRACK = new Track();

    private Tables() {}
}
