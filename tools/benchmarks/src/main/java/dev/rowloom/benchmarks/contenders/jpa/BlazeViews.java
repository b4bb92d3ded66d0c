package dev.rowloom.benchmarks.contenders.jpa;

import com.blazebit.persistence.view.EntityView;
import com.blazebit.persistence.view.IdMapping;
import com.blazebit.persistence.view.Limit;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entity views. */
final class BlazeViews {

    static final List<Class<?>> ALL = List.of(
            ArtistName.class,
            AlbumWithArtist.class,
            TrackWithAlbum.class,
            ListedTrack.class,
            AlbumWithTracks.class,
            AlbumWithLongest.class,
            ArtistWithAlbums.class);

    @EntityView(Artist.class)
    public interface ArtistName {
        @IdMapping
        Integer getId();

        @Nullable
        String getName();
    }

    @EntityView(Album.class)
    public interface AlbumWithArtist {
        @IdMapping
        Integer getId();

        String getTitle();

        ArtistName getArtist();
    }

    @EntityView(Track.class)
    public interface ListedTrack {
        @IdMapping
        Integer getId();

        String getName();

        int getMilliseconds();
    }

    @EntityView(Track.class)
    public interface TrackWithAlbum extends ListedTrack {
        BigDecimal getPrice();

        @Nullable
        AlbumWithArtist getAlbum();
    }

    @EntityView(Album.class)
    public interface AlbumWithTracks {
        @IdMapping
        Integer getId();

        String getTitle();

        List<ListedTrack> getTracks();
    }

    @EntityView(Album.class)
    public interface AlbumWithLongest {
        @IdMapping
        Integer getId();

        String getTitle();

        @Limit(
                limit = "3",
                order = {"milliseconds DESC", "id ASC"})
        List<ListedTrack> getTracks();
    }

    @EntityView(Artist.class)
    public interface ArtistWithAlbums extends ArtistName {
        List<AlbumWithTracks> getAlbums();
    }

    private BlazeViews() {}
}
