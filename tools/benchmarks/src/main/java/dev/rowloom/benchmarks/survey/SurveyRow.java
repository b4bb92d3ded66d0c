package dev.rowloom.benchmarks.survey;

import java.util.List;
import org.babyfish.jimmer.sql.Entity;
import org.babyfish.jimmer.sql.GeneratedValue;
import org.babyfish.jimmer.sql.GenerationType;
import org.babyfish.jimmer.sql.Id;
import org.babyfish.jimmer.sql.OneToMany;
import org.babyfish.jimmer.sql.Table;
import org.babyfish.jimmer.sql.Version;

/** A row of {@code survey}, for Jimmer. */
@Entity
@Table(name = "survey")
public interface SurveyRow {

    /** The key. */
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    int id();

    /** The version. */
    @Version
    int version();

    /** The title. */
    String title();

    /** Its questions. */
    @OneToMany(mappedBy = "survey")
    List<QuestionRow> questions();
}
