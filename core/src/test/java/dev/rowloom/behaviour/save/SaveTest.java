package dev.rowloom.behaviour.save;

import static dev.rowloom.Dsl.dynamicPick;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Surveys.ANN;
import static dev.rowloom.testing.Surveys.BOB;
import static dev.rowloom.testing.Surveys.CHOICE;
import static dev.rowloom.testing.Surveys.PERSON;
import static dev.rowloom.testing.Surveys.QUESTION;
import static dev.rowloom.testing.Surveys.SURVEY;
import static dev.rowloom.testing.Surveys.SURVEY_VIEW;
import static dev.rowloom.testing.Surveys.TOPIC;
import static dev.rowloom.testing.Surveys.outline;
import static dev.rowloom.testing.Surveys.question;
import static dev.rowloom.testing.Surveys.survey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.rowloom.AffectedRowsException;
import dev.rowloom.DatabaseException;
import dev.rowloom.FailureKind;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowCountException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Save;
import dev.rowloom.statement.StatementKind;
import dev.rowloom.table.Many;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.WriteRule;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Surveys;
import dev.rowloom.testing.Surveys.Choice;
import dev.rowloom.testing.Surveys.Cover;
import dev.rowloom.testing.Surveys.Owner;
import dev.rowloom.testing.Surveys.Question;
import dev.rowloom.testing.Surveys.Survey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** What each field of a projection is saved as. */
class SaveTest {

    private final List<String> sent = new ArrayList<>();
    private String user = "first";
    private QueryConnection db;
    private Save<Survey> save;

    private Survey lunch(Database database) {
        return lunch(Surveys.tables(database, () -> user));
    }

    /** Saves a survey with the questions q1 and q2, which have the choices x, y and z. */
    private Survey lunch(QueryConnection.Builder builder) {
        db = builder.listener(execution -> {
                    // SQLite takes its lock by a delete of no row.
                    if (!execution.name().equals("save sv_survey") || execution.kind() != StatementKind.DELETE) {
                        sent.add(execution.kind() + " " + execution.name());
                    }
                    return outcome -> {};
                })
                .build();
        save = db.saveInto(SURVEY, SURVEY_VIEW);
        Survey saved = save.executeSave(survey("Lunch", question("q1", "x", "y"), question("q2", "z")));
        user = "second";
        sent.clear();
        return saved;
    }

    static void assertInvalid(ThrowingCallable work, String path, String phrase) {
        assertThatThrownBy(work)
                .isInstanceOfSatisfying(
                        InvalidQueryException.class,
                        e -> assertThat(e.path()).as(e.getMessage()).isEqualTo(path))
                .hasMessageContaining(phrase);
    }

    private Survey stored(Survey survey) {
        return db.selectFrom(SURVEY)
                .where(SURVEY.id.eq(survey.id()))
                .select(SURVEY_VIEW)
                .executeSelectOne();
    }

    @OnEveryEngine
    void theStatementsDependOnTheDepthAndOnlyWhatDiffersIsWritten(Database database) {
        Survey small = lunch(database);
        assertThat(save.executeSave(small)).isEqualTo(small);
        assertThat(sent).allMatch(statement -> statement.startsWith("SELECT"));

        sent.clear();
        List<Survey> many = save.executeSaveAll(IntStream.range(0, 3)
                .mapToObj(s -> survey(
                        "s" + s,
                        IntStream.range(0, 40)
                                .mapToObj(q -> question("q" + q, "a", "b"))
                                .toArray(Question[]::new)))
                .toList());
        assertThat(sent).hasSize(6);
        assertThat(many).extracting(Survey::title).containsExactly("s0", "s1", "s2");

        sent.clear();
        List<Survey> edited = many.stream()
                .map(survey -> survey.with(survey.questions().stream()
                        .skip(1)
                        .map(q -> q.with(
                                List.of(new Choice(q.choices().get(0).id(), "a", q.id()), new Choice(null, "c", null))))
                        .toList()))
                .toList();
        List<Survey> saved = save.executeSaveAll(edited);
        assertThat(sent).hasSizeLessThan(16);
        assertThat(saved).extracting(Survey::version).containsOnly(1);
        assertThat(saved.get(2).questions())
                .hasSize(39)
                .allMatch(q -> q.choices().get(0).score().equals(q.id()));
        assertThat(stored(small)).isEqualTo(small);
        assertThat(save.executeSaveAll(List.of())).isEmpty();
    }

    @OnEveryEngine
    void aChildMovesOutOfARemovedParentIntoANewOne(Database database) {
        Survey lunch = lunch(database);
        Choice x = lunch.questions().get(0).choices().get(0);
        Survey saved = save.executeSave(lunch.with(question("q2").with(List.of(x))));

        assertThat(outline(saved)).containsExactly("q2:x");
        assertThat(saved.questions().get(0).choices()).containsExactly(x);
        assertThat(database.rows("select count(*) from sv_choice union all select count(*) from sv_link"))
                .containsExactly("1", "1");
    }

    @OnEveryEngine
    void objectsAreForeignKeysOrChildren(Database database) {
        Survey lunch = lunch(database);
        BiFunction<Owner, Cover, Survey> saving = (owner, cover) -> save.executeSave(
                new Survey(lunch.id(), stored(lunch).version(), "Lunch", null, owner, cover, lunch.questions()));

        assertThat(saving.apply(new Owner(2, "not written"), new Cover("red")))
                .extracting(Survey::owner, Survey::cover)
                .containsExactly(BOB, new Cover("red"));
        assertThat(saving.apply(BOB, new Cover("blue")).version()).isEqualTo(2);
        assertThat(database.rows("select id, colour from sv_cover")).containsExactly("1 blue");
        assertThat(saving.apply(null, null))
                .extracting(Survey::owner, Survey::cover, Survey::version)
                .containsExactly(null, null, 3);
        assertInvalid(() -> saving.apply(new Owner(null, "New"), null), "owner.id", "saved first");
    }

    record Both(int id, int version, Integer ownerId, Optional<Owner> owner, long questionCount, String ownerName) {}

    @OnEveryEngine
    void ofTwoFieldsForOneColumnTheEditedOneCounts(Database database) {
        lunch(database);
        Save<Both> both = db.saveInto(
                SURVEY,
                SURVEY.into(Both.class)
                        .with("owner", SURVEY.owner().into(Owner.class).toOptional())
                        .with("questionCount", SURVEY.questions().count())
                        .with("ownerName", SURVEY.owner().name));

        assertThat(both.executeSave(new Both(1, 0, 2, Optional.of(ANN), 9, "Eve")))
                .isEqualTo(new Both(1, 1, 2, Optional.of(BOB), 2, "Bob"));
        assertThat(both.executeSave(new Both(1, 1, 2, Optional.of(ANN), 9, "Eve"))
                        .ownerId())
                .isOne();
        assertInvalid(() -> both.executeSave(new Both(1, 2, 2, Optional.empty(), 9, "Eve")), "owner", "agree");
    }

    @OnEveryEngine
    void whatAFilterHidesStays(Database database) {
        Survey lunch = lunch(database);
        Question first = lunch.questions().get(0);
        save.executeSave(lunch.with(new Question(first.id(), "q1", null, first.choices(), List.of("a", "b"))));
        QueryConnection filtered = Surveys.withRules(database.builder(), () -> user)
                .rowFilter(RowFilter.where(PERSON, person -> person.id.ne(1)))
                .rowFilter(RowFilter.where(TOPIC, topic -> topic.code.ne("b")))
                .rowFilter(RowFilter.where(CHOICE, choice -> choice.label.ne("y")))
                .build();
        Survey seen = filtered.selectFrom(SURVEY).select(SURVEY_VIEW).executeSelectOne();
        Save<Survey> narrow = filtered.saveInto(SURVEY, SURVEY_VIEW);
        assertThat(narrow.executeSave(seen)).isEqualTo(seen);
        assertInvalid(() -> narrow.executeSave(seen.with(first)), "questions[0].choices[1].id", "No element");
        narrow.executeSave(seen.with(new Question(first.id(), "q1", null, List.of(), List.of())));

        Survey all = stored(lunch);
        assertThat(all.owner()).isEqualTo(ANN);
        assertThat(outline(all)).containsExactly("q1:y");
        assertThat(all.questions().get(0).topics()).containsExactly("b");
    }

    @OnEveryEngine
    void aSoftlyDeletedChildTakesOnlyWhatCanBeDeletedSoftly(Database database) {
        WriteRule ofQuestions = WriteRule.softDelete(QUESTION.deletedBy, () -> user);
        WriteRule ofChoices = WriteRule.softDelete(CHOICE.deletedBy, () -> user);
        Survey lunch = lunch(
                Surveys.tables(database, () -> user).writeRule(ofQuestions).writeRule(ofChoices));
        Survey one = save.withoutWriteRule(ofChoices)
                .executeSave(lunch.with(lunch.questions().get(0)));
        Survey none = save.executeSave(one.with());

        assertThat(database.rows("select wording, deleted_by from sv_question order by id"))
                .containsExactly("q1 second", "q2 second");
        assertThat(database.rows("select label, deleted_by from sv_choice order by id"))
                .containsExactly("x second", "y second", "z null");
        assertThat(database.rows("select code from sv_link")).hasSize(2);
        assertInvalid(() -> save.executeSave(none.with(lunch.questions())), "questions[0].id", "No element");
        assertThatThrownBy(() -> save.executeSave(none.with(question("q1"))))
                .isInstanceOfSatisfying(
                        DatabaseException.class, e -> assertThat(e.kind()).isEqualTo(FailureKind.DUPLICATE_KEY));
    }

    @OnEveryEngine
    void aRefusalBeforeAnyWriteLetsTheTransactionGoOn(Database database) {
        Survey lunch = lunch(database);
        Survey tea = save.executeSave(survey("Tea", question("q", "t")));
        Question first = lunch.questions().get(0);
        Survey edited = db.transaction(() -> {
            assertInvalid(
                    () -> save.executeSave(lunch.with(first.with(null))), "questions[0].choices", "must be a list");
            assertInvalid(() -> save.executeSave(lunch.with(first, first)), "questions[1].id", "same key");
            assertInvalid(() -> save.executeSave(lunch.with(tea.questions())), "questions[0].id", "No element");
            assertInvalid(
                    () -> save.executeSaveAll(List.of(tea.with(), lunch.with(tea.questions()))),
                    "[1].questions[0].id",
                    "No element");
            assertInvalid(() -> save.executeSaveAll(List.of(tea, tea)), "[1].id", "same key");
            assertInvalid(
                    () -> save.executeSave(lunch.with(new Question(null, "q", null, List.of(), List.of("a", "no")))),
                    "questions[0].topics[1]",
                    "no row");
            assertThatThrownBy(() -> save.set(SURVEY.id, 99).executeSave(lunch)).isInstanceOf(RowCountException.class);
            assertThatThrownBy(() -> save.where(SURVEY.owner().name.eq("Bob")).executeSave(lunch))
                    .isInstanceOf(RowCountException.class);
            Survey saved = save.executeSave(lunch.with(first));
            assertThatThrownBy(() -> save.executeSave(lunch.with())).isInstanceOf(AffectedRowsException.class);
            return saved;
        });
        assertThat(stored(lunch)).isEqualTo(edited);
        assertThat(stored(tea)).isEqualTo(tea);
    }

    @OnEveryEngine
    void whereHoldsBeforeAndAfterAndSetWins(Database database) {
        Survey lunch = lunch(database);
        Variable<Integer, NumberExpr<Integer>> me = variable("me", INT);
        Save<Survey> asBob = save.where(SURVEY.ownerId.eq(me.value())).bind(me, 2);
        assertInvalid(() -> asBob.executeSave(survey("Ann's", question("q"))), "", "out of your reach");
        assertRefused(() -> asBob.where(SURVEY.title.eqIfValue("")).executeSave(lunch), "skipped");
        assertThat(asBob.set(SURVEY.ownerId, 2).executeSave(survey("Ann's")).owner())
                .isEqualTo(BOB);
        assertThat(save.set(SURVEY.note, SURVEY.title.concat("!"))
                        .executeSave(lunch)
                        .note())
                .isEqualTo("Lunch!");
        assertThatThrownBy(() -> save.executeSave(new Survey(1, 1, null, null, ANN, null, List.of())))
                .isInstanceOfSatisfying(
                        DatabaseException.class, e -> assertThat(e.kind()).isEqualTo(FailureKind.NOT_NULL));
        assertThat(database.rows("select title from sv_survey order by title")).containsExactly("Ann's", "Lunch");
    }

    @OnEveryEngine
    void writableNarrowsButARemovedChildStillTakesItsLists(Database database) {
        Survey lunch = lunch(database);
        Survey saved = db.saveInto(SURVEY, SURVEY_VIEW.writable("note", "questions.weight"))
                .executeSave(
                        new Survey(1, 0, "Other", "kept", BOB, null, List.of(new Question(1, "other", 5, null, null))));

        Question first = lunch.questions().get(0);
        assertThat(saved)
                .isEqualTo(new Survey(
                        1,
                        1,
                        "Lunch",
                        "kept",
                        ANN,
                        null,
                        List.of(new Question(1, "q1", 5, first.choices(), first.topics()))));
        assertThat(database.rows("select label from sv_choice order by id")).containsExactly("x", "y");
    }

    public static class Bean {
        private Integer id;
        private int version;
        private String title;
        private List<Map<String, Object>> questions;

        public Integer getId() {
            return id;
        }

        public int getVersion() {
            return version;
        }

        public String getTitle() {
            return title;
        }

        public void setTitle(String title) {
            this.title = title;
        }

        public List<Map<String, Object>> getQuestions() {
            return questions;
        }

        public void setQuestions(List<Map<String, Object>> questions) {
            this.questions = questions;
        }
    }

    @OnEveryEngine
    void beansAndMapsAreSavedToo(Database database) {
        lunch(database);
        Projection<Bean> view = SURVEY.into(Bean.class)
                .with(
                        "questions",
                        SURVEY.questions().list(q -> fields().with("id", q.id).with("text", q.wording)));
        Bean bean = db.selectFrom(SURVEY).select(view).executeSelectOne();
        bean.setTitle("Tea");
        bean.setQuestions(List.of(
                Map.of("id", 1, "text", "new", "updatedBy", "eve"),
                bean.getQuestions().get(1)));
        Bean saved = db.saveInto(SURVEY, view).executeSave(bean);

        assertThat(List.of(saved.getVersion(), saved.getTitle())).containsExactly(1, "Tea");
        assertThat(database.rows("select wording, updated_by from sv_question order by id"))
                .containsExactly("new second", "q2 first");
        saved.setQuestions(List.of(Map.of("id", 1)));
        assertInvalid(() -> db.saveInto(SURVEY, view).executeSave(saved), "questions[0].text", "missing");
        assertThat(db.saveInto(SURVEY, view.writable("title"))
                        .where(SURVEY.id.eq(1))
                        .executePatch("{\"title\": \"Pie\"}")
                        .getTitle())
                .isEqualTo("Pie");
    }

    record Masked(int id, int version, String note) {
        @Override
        public String note() {
            return "***";
        }
    }

    record Stamped(
            int id,
            int version,

            @JsonProperty(access = JsonProperty.Access.READ_ONLY)
            String note) {}

    record Partial(int id, int version, String title, List<?> questions) {}

    private static ThrowingCallable saving(Projection<Partial> view) {
        return () -> Surveys.withRules(QueryConnection.builder(Dialect.H2), () -> "")
                .build()
                .saveInto(SURVEY, view)
                .executeSave(new Partial(1, 0, "", List.of()));
    }

    @Test
    void aFieldThatCouldLoseDataIsRefused() {
        Function<Many<Surveys.QuestionTable>, Projection<Partial>> with = questions -> SURVEY.into(Partial.class)
                .with("questions", questions.list(q -> fields().with("id", q.id).with("text", q.wording)));
        Projection<Partial> whole = with.apply(SURVEY.questions());
        assertRefused(saving(with.apply(SURVEY.questions().limit(3))), "\"questions\"", "limit");
        assertRefused(saving(with.apply(SURVEY.questions().where(q -> q.weight.gt(1)))), "\"questions\"", "condition");
        assertRefused(
                saving(SURVEY.into(Partial.class)
                        .with("questions", SURVEY.questions().list(q -> q.wording))),
                "primary key");
        assertRefused(saving(whole.hiding("title")), "\"title\"", "hidden or masked");
        assertRefused(
                saving(whole.hiding("questions.text").writable("questions")), "\"questions.text\"", "hidden or masked");
        assertRefused(saving(whole.hiding("questions.id").writable("questions.text")), "primary key");
        assertRefused(saving(whole.hiding("id").writable("title")), "primary key");
        assertRefused(saving(whole.hiding("version").writable("title")), "version");
        assertRefused(
                saving(SURVEY.into(Partial.class)
                        .with("questions", SURVEY.questions().list(q -> q.id))
                        .with("title", SURVEY.owner().name)
                        .writable("title")),
                "computed");
        assertRefused(
                () -> OFFLINE.saveInto(SURVEY, SURVEY.into(Stamped.class)).executeSave(new Stamped(1, 0, null)),
                "\"note\"",
                "read-only");
        assertRefused(() -> whole.writable("titel"), "no field");
        assertRefused(() -> OFFLINE.saveInto(QUESTION, whole).executeSave(null), "not of sv_question");
        assertRefused(
                () -> OFFLINE.saveInto(SURVEY, dynamicPick(whole, List.of("title")))
                        .executeSave(Map.of()),
                "do not pick");
    }

    @OnEveryEngine
    void aMaskedFieldIsWrittenOnlyIfItIsNamed(Database database) {
        lunch(database);
        Projection<Masked> view = SURVEY.into(Masked.class);
        assertRefused(() -> db.saveInto(SURVEY, view).executeSave(new Masked(1, 0, "***")), "\"note\"");
        db.saveInto(SURVEY, view.writable("note")).executeSave(new Masked(1, 0, "secret"));
        assertThat(database.rows("select note from sv_survey")).containsExactly("secret");
    }
}
