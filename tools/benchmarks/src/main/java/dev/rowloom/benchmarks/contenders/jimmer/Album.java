package dev.rowloom.benchmarks.contenders.jimmer;

import java.util.List;
import org.babyfish.jimmer.sql.Column;
import org.babyfish.jimmer.sql.Entity;
import org.babyfish.jimmer.sql.Id;
import org.babyfish.jimmer.sql.ManyToOne;
import org.babyfish.jimmer.sql.OneToMany;
import org.jetbrains.annotations.Nullable;

/** A row of {@code album}. */
@Entity
public interface Album {

    /** The key. */
    @Id
    @Column(name = "album_id")
    int id();

    /** The title. */
    String title();

    /** The album's artist. Unless it is nullable, Jimmer's inner join to it drops the tracks that have no album. */
    @ManyToOne(inputNotNull = true)
    @Nullable
    Artist artist();

    /** The album's tracks. */
    @OneToMany(mappedBy = "album")
    List<Track> tracks();
}
