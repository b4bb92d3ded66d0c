package dev.rowloom.benchmarks.survey;

import dev.rowloom.benchmarks.survey.Saver.Choice;
import dev.rowloom.benchmarks.survey.Saver.Question;
import dev.rowloom.benchmarks.survey.Saver.Survey;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.babyfish.jimmer.sql.JSqlClient;
import org.babyfish.jimmer.sql.TargetTransferMode;
import org.babyfish.jimmer.sql.ast.mutation.AssociatedSaveMode;
import org.babyfish.jimmer.sql.ast.mutation.SaveMode;
import org.babyfish.jimmer.sql.dialect.PostgresDialect;

/** Jimmer's save command. It may take a child from another parent, which spares it a query. */
final class JimmerSaver implements Saver {

    private final DataSource pool;
    private final JSqlClient db =
            JSqlClient.newBuilder().setDialect(new PostgresDialect()).build();

    JimmerSaver(DataSource pool) {
        this.pool = pool;
    }

    @Override
    public Survey create(Survey survey) throws SQLException {
        return save(survey, SaveMode.INSERT_ONLY, AssociatedSaveMode.APPEND);
    }

    @Override
    public Survey change(Survey survey) throws SQLException {
        return save(survey, SaveMode.UPDATE_ONLY, AssociatedSaveMode.REPLACE);
    }

    private Survey save(Survey survey, SaveMode root, AssociatedSaveMode children) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            connection.setAutoCommit(false);
            SurveyRow saved = db.saveCommand(rowOf(survey))
                    .setMode(root)
                    .setAssociatedModeAll(children)
                    .setTargetTransferModeAll(TargetTransferMode.ALLOWED)
                    .execute(connection)
                    .getModifiedEntity();
            connection.commit();
            return new Survey(
                    saved.id(),
                    saved.version(),
                    saved.title(),
                    saved.questions().stream()
                            .map(question -> new Question(
                                    question.id(),
                                    question.wording(),
                                    question.choices().stream()
                                            .map(choice -> new Choice(choice.id(), choice.label()))
                                            .toList()))
                            .toList());
        }
    }

    private static SurveyRow rowOf(Survey survey) {
        boolean stored = survey.id() != 0;
        return SurveyRowDraft.$.produce(root -> {
            root.setVersion(survey.version()).setTitle(survey.title());
            if (stored) {
                root.setId(survey.id());
            }
            survey.questions()
                    .forEach(question -> root.addIntoQuestions(parent -> {
                        parent.setWording(question.wording());
                        if (stored) {
                            parent.setId(question.id());
                        }
                        question.choices()
                                .forEach(choice -> parent.addIntoChoices(child -> {
                                    child.setLabel(choice.label());
                                    if (stored) {
                                        child.setId(choice.id());
                                    }
                                }));
                    }));
        });
    }
}
