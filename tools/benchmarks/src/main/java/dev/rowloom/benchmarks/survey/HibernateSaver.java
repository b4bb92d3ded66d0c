package dev.rowloom.benchmarks.survey;

import dev.rowloom.benchmarks.survey.Saver.Choice;
import dev.rowloom.benchmarks.survey.Saver.Question;
import dev.rowloom.benchmarks.survey.Saver.Survey;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.LockModeType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.BatchSize;
import org.hibernate.cfg.BatchSettings;
import org.hibernate.cfg.JdbcSettings;
import org.hibernate.jpa.HibernatePersistenceConfiguration;

/** Hibernate, with pooled sequences and ordered batches. A change loads the entities in batches, and copies the texts into them. */
@SuppressWarnings("NullAway.Init") // Hibernate sets the fields of the entities
final class HibernateSaver implements Saver, AutoCloseable {

    /** At start-up it logs the JDBC URL with its password. */
    private static final Logger LOG = Logger.getLogger("org.hibernate");

    @Entity(name = "SurveyEntity")
    @Table(name = "survey")
    static class SurveyEntity {
        @Id
        @GeneratedValue
        @SequenceGenerator(sequenceName = "pooled", allocationSize = 1000)
        Integer id;

        @Version
        int version;

        String title;

        @OneToMany(mappedBy = "survey", cascade = CascadeType.ALL, orphanRemoval = true)
        @OrderBy("id")
        List<QuestionEntity> questions = new ArrayList<>();
    }

    @Entity(name = "QuestionEntity")
    @Table(name = "question")
    static class QuestionEntity {
        @Id
        @GeneratedValue
        @SequenceGenerator(sequenceName = "pooled", allocationSize = 1000)
        Integer id;

        @ManyToOne(fetch = FetchType.LAZY, optional = false)
        @JoinColumn(name = "survey_id")
        SurveyEntity survey;

        String wording;

        @OneToMany(mappedBy = "question", cascade = CascadeType.ALL, orphanRemoval = true)
        @OrderBy("id")
        @BatchSize(size = 100)
        List<ChoiceEntity> choices = new ArrayList<>();
    }

    @Entity(name = "ChoiceEntity")
    @Table(name = "choice")
    static class ChoiceEntity {
        @Id
        @GeneratedValue
        @SequenceGenerator(sequenceName = "pooled", allocationSize = 1000)
        Integer id;

        @ManyToOne(fetch = FetchType.LAZY, optional = false)
        @JoinColumn(name = "question_id")
        QuestionEntity question;

        String label;
    }

    private final SessionFactory sessions;

    HibernateSaver(DataSource pool) {
        LOG.setLevel(Level.SEVERE);
        sessions = new HibernatePersistenceConfiguration("survey")
                .managedClasses(SurveyEntity.class, QuestionEntity.class, ChoiceEntity.class)
                .property(JdbcSettings.JAKARTA_NON_JTA_DATASOURCE, pool)
                .property(BatchSettings.STATEMENT_BATCH_SIZE, 500)
                .property(BatchSettings.ORDER_INSERTS, true)
                .createEntityManagerFactory();
    }

    @Override
    public Survey create(Survey survey) {
        SurveyEntity root = new SurveyEntity();
        root.title = survey.title();
        for (Question question : survey.questions()) {
            QuestionEntity parent = new QuestionEntity();
            parent.survey = root;
            parent.wording = question.wording();
            root.questions.add(parent);
            for (Choice choice : question.choices()) {
                ChoiceEntity child = new ChoiceEntity();
                child.question = parent;
                child.label = choice.label();
                parent.choices.add(child);
            }
        }
        sessions.inTransaction(session -> session.persist(root));
        return recordOf(root);
    }

    @Override
    public Survey change(Survey survey) {
        Map<Integer, String> texts = new HashMap<>();
        for (Question question : survey.questions()) {
            texts.put(question.id(), question.wording());
            question.choices().forEach(choice -> texts.put(choice.id(), choice.label()));
        }
        return recordOf(sessions.fromTransaction(session -> {
            SurveyEntity root = session.find(SurveyEntity.class, survey.id(), LockModeType.OPTIMISTIC_FORCE_INCREMENT);
            if (root.version != survey.version()) {
                throw new IllegalStateException("The version is stale");
            }
            root.title = survey.title();
            for (QuestionEntity question : root.questions) {
                question.wording = Objects.requireNonNull(texts.get(question.id));
                question.choices.forEach(choice -> choice.label = Objects.requireNonNull(texts.get(choice.id)));
            }
            return root;
        }));
    }

    private static Survey recordOf(SurveyEntity root) {
        return new Survey(
                root.id,
                root.version,
                root.title,
                root.questions.stream()
                        .map(question -> new Question(
                                question.id,
                                question.wording,
                                question.choices.stream()
                                        .map(choice -> new Choice(choice.id, choice.label))
                                        .toList()))
                        .toList());
    }

    @Override
    public void close() {
        sessions.close();
    }
}
