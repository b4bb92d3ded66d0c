package dev.rowloom.benchmarks.contenders.jimmer;

import java.util.List;
import org.babyfish.jimmer.sql.Column;
import org.babyfish.jimmer.sql.Entity;
import org.babyfish.jimmer.sql.Id;
import org.babyfish.jimmer.sql.OneToMany;
import org.jetbrains.annotations.Nullable;

/** A row of {@code artist}. */
@Entity
public interface Artist {

    /** The key. */
    @Id
    @Column(name = "artist_id")
    int id();

    /** The name. */
    @Nullable
    String name();

    /** The artist's albums. */
    @OneToMany(mappedBy = "artist")
    List<Album> albums();
}
