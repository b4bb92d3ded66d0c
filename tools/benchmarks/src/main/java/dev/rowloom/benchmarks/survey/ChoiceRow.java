package dev.rowloom.benchmarks.survey;

import org.babyfish.jimmer.sql.DissociateAction;
import org.babyfish.jimmer.sql.Entity;
import org.babyfish.jimmer.sql.GeneratedValue;
import org.babyfish.jimmer.sql.GenerationType;
import org.babyfish.jimmer.sql.Id;
import org.babyfish.jimmer.sql.ManyToOne;
import org.babyfish.jimmer.sql.OnDissociate;
import org.babyfish.jimmer.sql.Table;

/** A row of {@code choice}, for Jimmer. */
@Entity
@Table(name = "choice")
public interface ChoiceRow {

    /** The key. */
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    int id();

    /** Its question. */
    @ManyToOne
    @OnDissociate(DissociateAction.DELETE)
    QuestionRow question();

    /** The label. */
    String label();
}
