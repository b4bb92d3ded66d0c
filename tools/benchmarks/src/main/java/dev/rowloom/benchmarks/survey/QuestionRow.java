package dev.rowloom.benchmarks.survey;

import java.util.List;
import org.babyfish.jimmer.sql.DissociateAction;
import org.babyfish.jimmer.sql.Entity;
import org.babyfish.jimmer.sql.GeneratedValue;
import org.babyfish.jimmer.sql.GenerationType;
import org.babyfish.jimmer.sql.Id;
import org.babyfish.jimmer.sql.ManyToOne;
import org.babyfish.jimmer.sql.OnDissociate;
import org.babyfish.jimmer.sql.OneToMany;
import org.babyfish.jimmer.sql.Table;

/** A row of {@code question}, for Jimmer. */
@Entity
@Table(name = "question")
public interface QuestionRow {

    /** The key. */
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    int id();

    /** Its survey. */
    @ManyToOne
    @OnDissociate(DissociateAction.DELETE)
    SurveyRow survey();

    /** The wording. */
    String wording();

    /** Its choices. */
    @OneToMany(mappedBy = "question")
    List<ChoiceRow> choices();
}
