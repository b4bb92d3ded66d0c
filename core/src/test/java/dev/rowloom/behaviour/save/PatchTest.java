package dev.rowloom.behaviour.save;

import static dev.rowloom.Dsl.row;
import static dev.rowloom.behaviour.save.SaveTest.assertInvalid;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Surveys.ANN;
import static dev.rowloom.testing.Surveys.BOB;
import static dev.rowloom.testing.Surveys.SURVEY;
import static dev.rowloom.testing.Surveys.SURVEY_VIEW;
import static dev.rowloom.testing.Surveys.outline;
import static dev.rowloom.testing.Surveys.question;
import static dev.rowloom.testing.Surveys.survey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowCountException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.RecordValidator;
import dev.rowloom.statement.Save;
import dev.rowloom.statement.StatementKind;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Surveys;
import dev.rowloom.testing.Surveys.Cover;
import dev.rowloom.testing.Surveys.Question;
import dev.rowloom.testing.Surveys.Survey;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** JSON merge patches, and what a validator or a constraint says of them. */
class PatchTest {

    private final List<Object> validated = new ArrayList<>();
    private final List<StatementKind> sent = new ArrayList<>();
    private List<RecordValidator.Violation> violations = List.of();
    private QueryConnection db;
    private Survey lunch;

    private Function<String, Survey> patching(Database database, String... writable) {
        db = Surveys.tables(database, () -> "ann")
                .validator(record -> {
                    validated.add(record);
                    return violations;
                })
                .listener(execution -> {
                    sent.add(execution.kind());
                    return outcome -> {};
                })
                .build();
        lunch = db.saveInto(SURVEY, SURVEY_VIEW)
                .executeSave(survey("Lunch", question("q1", "x", "y"), question("q2", "z")));
        Save<Survey> one = db.saveInto(SURVEY, SURVEY_VIEW.writable(writable)).where(SURVEY.id.eq(lunch.id()));
        return json -> one.executePatch(json.replace('\'', '"'));
    }

    @OnEveryEngine
    void absentLeavesNullClearsAndAListIsReplacedByKey(Database database) {
        Function<String, Survey> patch = patching(database, "title", "note", "owner", "cover", "questions");
        assertThat(patch.apply("{}")).isEqualTo(lunch);
        assertThat(patch.apply("{'note': null, 'owner': {'id': 2}, 'cover': {'colour': 'red'}}"))
                .isEqualTo(new Survey(1, 1, "Lunch", null, BOB, new Cover("red"), lunch.questions()));
        Survey listed = patch.apply("{'version': 1, 'questions': [{'id': 1, 'weight': 4, 'topics': ['b', 'c']},"
                + " {'wording': 'q3', 'choices': [{'id': 3}, {'id': null, 'label': 'w'}]}]}");

        assertThat(outline(listed)).containsExactly("q1:x,y", "q3:z,w");
        assertThat(listed.questions().get(0))
                .extracting(Question::weight, Question::topics)
                .containsExactly(4, List.of("b", "c"));
        assertThatThrownBy(() -> patch.apply("{'version': 1}")).isInstanceOf(AffectedRowsException.class);
        assertThat(patch.apply("{'owner': null, 'cover': null, 'questions': []}"))
                .isEqualTo(new Survey(1, 3, "Lunch", null, null, null, List.of()));
    }

    @OnEveryEngine(Dialect.H2)
    void wrongInputIsRefusedAtItsPath(Database database) {
        Function<String, Survey> patch = patching(database, "title", "owner", "questions.wording", "questions.topics");
        sent.clear();
        for (List<String> wrong : List.of(
                List.of("", "", "JSON object"),
                List.of("[]", "", "JSON object"),
                List.of("{'title': ", "", "not valid JSON"),
                List.of("{'note': 'x'}", "note", "Use one of: version, title, owner, questions"),
                List.of("{'id': 2}", "id", "no writable field"),
                List.of("{'title': 5}", "title", "text"),
                List.of("{'title': null}", "title", "not be null"),
                List.of("{'title': 'a', 'title': 'b'}", "title", "repeated"),
                List.of("{'version': null}", "version", "not be null"),
                List.of("{'owner': 2}", "owner", "an object"),
                List.of("{'owner': {}}", "owner.id", "required"),
                List.of("{'owner': {'id': 2, 'name': 'Eve'}}", "owner.name", "no writable field"),
                List.of("{'questions': null}", "questions", "array"),
                List.of("{'questions': [null]}", "questions[0]", "not be null"),
                List.of("{'questions': [{'id': 1}, {'id': 1.5}]}", "questions[1].id", "whole number"),
                List.of("{'questions': [{'id': 1, 'weight': 2}]}", "questions[0].weight", "no writable field"),
                List.of("{'questions': [{'id': 1, 'topics': [1]}]}", "questions[0].topics[0]", "text"),
                List.of("{'title': '" + "x".repeat(1 << 20) + "'}", "", "limit"))) {
            assertInvalid(() -> patch.apply(wrong.get(0)), wrong.get(1), wrong.get(2));
        }
        assertThat(sent).isEmpty();
    }

    @OnEveryEngine(Dialect.H2)
    void aPatchIsForExactlyOneRowAndSaysWhatItMayChange(Database database) {
        patching(database, "title");
        Save<Survey> titles = db.saveInto(SURVEY, SURVEY_VIEW.writable("id", "title"));
        titles.executeSave(survey("Tea"));
        assertRefused(() -> titles.executePatch("{}"), "where(..)");
        assertRefused(
                () -> db.saveInto(SURVEY, SURVEY_VIEW).where(SURVEY.id.eq(1)).executePatch("{}"), "writable(..)");
        assertThatThrownBy(() -> titles.where(SURVEY.id.gt(0)).executePatch("{}"))
                .isInstanceOf(RowCountException.class)
                .hasMessageContaining("2 rows");
        assertThatThrownBy(() -> titles.where(SURVEY.id.eq(9)).executePatch("{}"))
                .isInstanceOf(RowCountException.class)
                .hasMessageContaining("no row");
        assertInvalid(() -> titles.where(SURVEY.id.eq(1)).executePatch("{\"id\": 2}"), "id", "cannot be changed");
        assertInvalid(
                () -> titles.where(SURVEY.title.eq("Tea")).executePatch("{\"title\": \"Pie\"}"),
                "",
                "out of your reach");
    }

    @OnEveryEngine
    void aBrokenConstraintIsAProblemOfItsField(Database database) {
        Function<String, Survey> patch = patching(database, "title", "note", "owner", "questions");
        assertInvalid(
                () -> patch.apply("{'questions': [{'id': 1}, {'id': 2, 'wording': 'q1'}]}"),
                "questions[1].wording",
                "unique");
        assertInvalid(
                () -> patch.apply("{'questions': [{'id': 1, 'weight': -1}]}"),
                "questions[0].weight",
                "rule of the database");
        assertInvalid(
                () -> patch.apply("{'questions': [{'wording': 'q'}, {'weight': 1}]}"),
                "questions[1].wording",
                "required");
        if (database.dialect() != Dialect.SQLITE) {
            assertInvalid(() -> patch.apply("{'note': 'n', 'title': '" + "x".repeat(21) + "'}"), "title", "too long");
            assertInvalid(() -> patch.apply("{'note': 'n', 'owner': {'id': 9}}"), "owner", "does not exist");
            assertInvalid(() -> db.transaction(() -> patch.apply("{'owner': {'id': 9}}")), "owner", "does not exist");
        }
        assertThat(patch.apply("{}")).isEqualTo(lunch);
    }

    @OnEveryEngine(Dialect.H2)
    void theRecordIsValidatedAsItWillBeBeforeAnythingIsWritten(Database database) {
        Function<String, Survey> patch = patching(database, "title", "questions");
        violations = List.of(
                new RecordValidator.Violation(List.of("note"), "is not writable"),
                new RecordValidator.Violation(List.of("questions", 1, "id"), "is generated"),
                new RecordValidator.Violation(List.of("title"), "is dull"),
                new RecordValidator.Violation(List.of("questions", 1, "wording"), "is short"));
        validated.clear();
        sent.clear();
        assertInvalid(
                () -> patch.apply("{'title': 'Tea', 'questions': [{'id': 2, 'weight': 3}, {'wording': 'q'}]}"),
                "questions[1].wording",
                "is short. title: is dull.");
        assertInvalid(
                () -> db.saveInto(SURVEY, SURVEY_VIEW).executeSaveAll(List.of(lunch)), "[0].note", "is not writable.");

        Question second = lunch.questions().get(1);
        assertThat(validated)
                .containsExactly(
                        new Survey(
                                1,
                                0,
                                "Tea",
                                "draft",
                                ANN,
                                null,
                                List.of(
                                        new Question(2, "q2", 3, second.choices(), second.topics()),
                                        new Question(null, "q", null, List.of(), List.of()))),
                        lunch);
        assertThat(sent).containsOnly(StatementKind.SELECT);
        // A choice that moves is known only once it is read back.
        assertInvalid(
                () -> patch.apply("{'questions': [{'id': 1, 'choices': [{'id': 3}]}]}"),
                "questions[1].wording",
                "is short");
        assertThat(db.selectFrom(SURVEY).select(SURVEY_VIEW).executeSelectOne()).isEqualTo(lunch);
    }

    record Strict(int id, String title) {
        Strict {
            if (title.isBlank()) {
                throw new IllegalArgumentException("blank");
            }
        }
    }

    @OnEveryEngine(Dialect.H2)
    void fieldsHaveTheirNamesInJsonAndTheConstructorHasASay(Database database) {
        patching(database, "title");
        QueryConnection renaming = Surveys.withRules(database.builder(), () -> "ann")
                .fieldNaming((type, component) -> component.replace("title", "name"))
                .build();
        Save<Strict> one = renaming.saveInto(
                        SURVEY, row(SURVEY.id, SURVEY.title).to(Strict::new).writable("title"))
                .where(SURVEY.id.eq(1));
        assertThat(one.executePatch("{\"name\": \"Tea\"}")).isEqualTo(new Strict(1, "Tea"));
        assertInvalid(() -> one.executePatch("{\"title\": \"Pie\"}"), "title", "Use one of: name");
        assertInvalid(() -> one.executePatch("{\"name\": \" \"}"), "", "valid object");
        assertThat(database.rows("select title, version from sv_survey")).containsExactly("Tea 1");
        assertThatThrownBy(() -> one.executePatch(new ByteArrayInputStream(new byte[2 << 20])))
                .hasMessageContaining("limit");
    }
}
