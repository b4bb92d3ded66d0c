package dev.rowloom.benchmarks.contenders.jimmer;

import java.math.BigDecimal;
import org.babyfish.jimmer.sql.Column;
import org.babyfish.jimmer.sql.Entity;
import org.babyfish.jimmer.sql.Id;
import org.babyfish.jimmer.sql.ManyToOne;
import org.jetbrains.annotations.Nullable;

/** A row of {@code track}. */
@Entity
public interface Track {

    /** The key. */
    @Id
    @Column(name = "track_id")
    int id();

    /** The name. */
    String name();

    /** The length. */
    int milliseconds();

    /** The price. */
    BigDecimal unitPrice();

    /** The track's album, if it has one. */
    @ManyToOne
    @Nullable
    Album album();
}
