package dev.rowloom.benchmarks.contenders.jpa;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.List;

@Entity
@SuppressWarnings("NullAway.Init") // Hibernate sets the fields
class Album {
    @Id
    @Column(name = "album_id")
    Integer id;

    String title;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(name = "artist_id")
    Artist artist;

    @OneToMany(mappedBy = "album")
    List<Track> tracks;
}
