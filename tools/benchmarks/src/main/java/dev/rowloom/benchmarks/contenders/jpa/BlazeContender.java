package dev.rowloom.benchmarks.contenders.jpa;

import com.blazebit.persistence.Criteria;
import com.blazebit.persistence.CriteriaBuilder;
import com.blazebit.persistence.CriteriaBuilderFactory;
import com.blazebit.persistence.view.EntityViewManager;
import com.blazebit.persistence.view.EntityViewSetting;
import com.blazebit.persistence.view.EntityViews;
import com.blazebit.persistence.view.spi.EntityViewConfiguration;
import dev.rowloom.benchmarks.contenders.Contender;
import dev.rowloom.benchmarks.contenders.Views.AlbumView;
import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Named;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.Song;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import dev.rowloom.benchmarks.contenders.jpa.BlazeViews.AlbumWithArtist;
import dev.rowloom.benchmarks.contenders.jpa.BlazeViews.AlbumWithLongest;
import dev.rowloom.benchmarks.contenders.jpa.BlazeViews.AlbumWithTracks;
import dev.rowloom.benchmarks.contenders.jpa.BlazeViews.ArtistWithAlbums;
import dev.rowloom.benchmarks.contenders.jpa.BlazeViews.ListedTrack;
import dev.rowloom.benchmarks.contenders.jpa.BlazeViews.TrackWithAlbum;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.Comparator;
import java.util.List;
import javax.sql.DataSource;

/** Blaze-Persistence's entity views on Hibernate, fetched by joins and copied into the records. */
public final class BlazeContender implements Contender {

    private static final Comparator<Song> LONGEST_FIRST =
            Comparator.comparingInt(Song::milliseconds).reversed().thenComparingInt(Song::id);

    private final EntityManagerFactory managers;
    private final CriteriaBuilderFactory criteria;
    private final EntityViewManager views;

    /** Starts Hibernate, and registers the views. */
    public BlazeContender(DataSource pool) {
        this.managers = Entities.open(pool);
        this.criteria = Criteria.getDefault().createCriteriaBuilderFactory(managers);
        EntityViewConfiguration configuration = EntityViews.createDefaultConfiguration();
        BlazeViews.ALL.forEach(configuration::addEntityView);
        this.views = configuration.createEntityViewManager(criteria);
    }

    @Override
    public TrackView track(int id) {
        try (EntityManager manager = managers.createEntityManager()) {
            return trackOf(views.find(manager, TrackWithAlbum.class, id));
        }
    }

    @Override
    public List<TrackView> tracks(int first, int last) {
        return range(Track.class, TrackWithAlbum.class, first, last, "id").stream()
                .map(BlazeContender::trackOf)
                .toList();
    }

    @Override
    public List<Discography> discographies(int first, int last) {
        return range(Artist.class, ArtistWithAlbums.class, first, last, "id", "albums.id", "albums.tracks.id").stream()
                .map(artist -> new Discography(
                        artist.getId(),
                        artist.getName(),
                        artist.getAlbums().stream().map(BlazeContender::discOf).toList()))
                .toList();
    }

    /** The order of a {@code Limit} picks the rows but does not sort the list. */
    @Override
    public List<Disc> longestSongs(int first, int last) {
        return range(Album.class, AlbumWithLongest.class, first, last, "id").stream()
                .map(album -> new Disc(
                        album.getId(),
                        album.getTitle(),
                        album.getTracks().stream()
                                .map(BlazeContender::songOf)
                                .sorted(LONGEST_FIRST)
                                .toList()))
                .toList();
    }

    private <V> List<V> range(Class<?> entity, Class<V> view, int first, int last, String... order) {
        try (EntityManager manager = managers.createEntityManager()) {
            CriteriaBuilder<?> query =
                    criteria.create(manager, entity).where("id").between(first).and(last);
            for (String path : order) {
                query.orderByAsc(path);
            }
            return views.applySetting(EntityViewSetting.create(view), query).getResultList();
        }
    }

    private static TrackView trackOf(TrackWithAlbum track) {
        AlbumWithArtist album = track.getAlbum();
        return new TrackView(
                track.getId(),
                track.getName(),
                track.getMilliseconds(),
                track.getPrice(),
                album == null
                        ? null
                        : new AlbumView(
                                album.getId(),
                                album.getTitle(),
                                new Named(
                                        album.getArtist().getId(),
                                        album.getArtist().getName())));
    }

    private static Disc discOf(AlbumWithTracks album) {
        return new Disc(
                album.getId(),
                album.getTitle(),
                album.getTracks().stream().map(BlazeContender::songOf).toList());
    }

    private static Song songOf(ListedTrack track) {
        return new Song(track.getId(), track.getName(), track.getMilliseconds());
    }

    @Override
    public void insert(List<Sale> sales) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void close() {
        managers.close();
    }
}
