package dev.rowloom.benchmarks.contenders.jpa;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Entity
@SuppressWarnings("NullAway.Init") // Hibernate sets the fields
class Artist {
    @Id
    @Column(name = "artist_id")
    Integer id;

    @Nullable
    String name;

    @OneToMany(mappedBy = "artist")
    List<Album> albums;
}
