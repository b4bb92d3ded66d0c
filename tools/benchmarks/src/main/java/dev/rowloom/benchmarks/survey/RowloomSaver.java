package dev.rowloom.benchmarks.survey;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.QueryConnection;
import dev.rowloom.benchmarks.survey.Saver.Choice;
import dev.rowloom.benchmarks.survey.Saver.Question;
import dev.rowloom.benchmarks.survey.Saver.Survey;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Projection;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.table.WriteRule;
import javax.sql.DataSource;

/** Rowloom, which also reads back what is stored. */
final class RowloomSaver implements Saver {

    static final class Surveys extends Table<Surveys> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final NumberExpr<Integer> version = column("version", INT);
        final TextExpr title = column("title", STRING);

        Surveys() {
            super("survey", Surveys::new);
        }

        Many<Questions> questions() {
            return hasMany("questions", Questions::new, question -> question.surveyId.eq(id));
        }
    }

    static final class Questions extends Table<Questions> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final NumberExpr<Integer> surveyId = column("survey_id", INT);
        final TextExpr wording = column("wording", STRING);

        Questions() {
            super("question", Questions::new);
        }

        Many<Choices> choices() {
            return hasMany("choices", Choices::new, choice -> choice.questionId.eq(id));
        }
    }

    static final class Choices extends Table<Choices> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final NumberExpr<Integer> questionId = column("question_id", INT);
        final TextExpr label = column("label", STRING);

        Choices() {
            super("choice", Choices::new);
        }
    }

    private static final Surveys SURVEY = new Surveys();
    private static final Projection<Survey> VIEW = SURVEY.into(Survey.class)
            .with(
                    "questions",
                    SURVEY.questions()
                            .list(question -> question.into(Question.class)
                                    .with("choices", question.choices().list(choice -> choice.into(Choice.class)))));

    private final QueryConnection db;

    RowloomSaver(DataSource pool) {
        db = QueryConnection.builder(pool)
                .writeRule(WriteRule.version(SURVEY.version))
                .build();
    }

    Survey read(int id) {
        return db.selectFrom(SURVEY).where(SURVEY.id.eq(id)).select(VIEW).executeSelectOne();
    }

    @Override
    public Survey create(Survey survey) {
        return db.saveInto(SURVEY, VIEW).executeSave(survey);
    }

    @Override
    public Survey change(Survey survey) {
        return db.saveInto(SURVEY, VIEW).executeSave(survey);
    }
}
