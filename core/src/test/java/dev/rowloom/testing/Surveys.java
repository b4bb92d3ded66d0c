package dev.rowloom.testing;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Into;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.table.WriteRule;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An aggregate with every kind of field that a save writes. */
public final class Surveys {

    public static final class Person extends Table<Person> {
        public final NumberExpr<Integer> id = primaryKey("id", INT);
        public final TextExpr name = column("name", STRING);

        Person() {
            super("sv_person", Person::new);
        }
    }

    public static final class Topic extends Table<Topic> {
        public final TextExpr code = primaryKey("code", STRING);

        Topic() {
            super("sv_topic", Topic::new);
        }
    }

    public static final class SurveyTable extends Table<SurveyTable> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final NumberExpr<Integer> version = column("version", INT);
        public final NumberExpr<Integer> ownerId = column("owner_id", INT.optional());
        public final TextExpr title = column("title", STRING);
        public final TextExpr note = column("note", STRING.optional());

        SurveyTable() {
            super("sv_survey", SurveyTable::new);
        }

        public Person owner() {
            return belongsTo("owner", Person::new, person -> person.id.eq(ownerId));
        }

        public CoverTable cover() {
            return hasOne("cover", CoverTable::new, cover -> cover.surveyId.eq(id));
        }

        public Many<QuestionTable> questions() {
            return hasMany("questions", QuestionTable::new, question -> question.surveyId.eq(id));
        }
    }

    public static final class CoverTable extends Table<CoverTable> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final NumberExpr<Integer> surveyId = column("survey_id", INT);
        public final TextExpr colour = column("colour", STRING);

        CoverTable() {
            super("sv_cover", CoverTable::new);
        }
    }

    public static final class QuestionTable extends Table<QuestionTable> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final NumberExpr<Integer> surveyId = column("survey_id", INT);
        public final TextExpr wording = column("wording", STRING);
        public final NumberExpr<Integer> weight = column("weight", INT.optional());
        public final TextExpr updatedBy = column("updated_by", STRING);
        public final TextExpr deletedBy = column("deleted_by", STRING.optional());

        QuestionTable() {
            super("sv_question", QuestionTable::new);
        }

        public Many<ChoiceTable> choices() {
            return hasMany("choices", ChoiceTable::new, choice -> choice.questionId.eq(id));
        }

        public Many<Topic> topics() {
            return hasManyThrough("topics", hasMany("links", Link::new, link -> link.questionId.eq(id)), Link::topic);
        }
    }

    public static final class ChoiceTable extends Table<ChoiceTable> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final NumberExpr<Integer> questionId = column("question_id", INT);
        public final TextExpr label = column("label", STRING);
        public final NumberExpr<Integer> score = column("score", INT.optional());
        public final TextExpr updatedBy = column("updated_by", STRING);
        public final TextExpr deletedBy = column("deleted_by", STRING.optional());

        ChoiceTable() {
            super("sv_choice", ChoiceTable::new);
        }
    }

    public static final class Link extends Table<Link> {
        public final NumberExpr<Integer> questionId = primaryKey("question_id", INT);
        public final TextExpr code = primaryKey("code", STRING);

        Link() {
            super("sv_link", Link::new);
        }

        Topic topic() {
            return belongsTo("topic", Topic::new, topic -> topic.code.eq(code));
        }
    }

    public record Owner(Integer id, String name) {}

    public record Cover(String colour) {}

    public record Choice(Integer id, String label, Integer score) {}

    public record Question(Integer id, String wording, Integer weight, List<Choice> choices, List<String> topics) {
        public Question with(List<Choice> others) {
            return new Question(id, wording, weight, others, topics);
        }
    }

    public record Survey(
            Integer id, int version, String title, String note, Owner owner, Cover cover, List<Question> questions) {
        public Survey with(List<Question> others) {
            return new Survey(id, version, title, note, owner, cover, others);
        }

        public Survey with(Question... others) {
            return with(List.of(others));
        }
    }

    public static final Person PERSON = new Person();
    public static final Topic TOPIC = new Topic();
    public static final SurveyTable SURVEY = new SurveyTable();
    public static final QuestionTable QUESTION = new QuestionTable();
    public static final ChoiceTable CHOICE = new ChoiceTable();

    public static final Into<Survey> SURVEY_VIEW = SURVEY.into(Survey.class)
            .with("owner", SURVEY.owner().into(Owner.class))
            .with("cover", SURVEY.cover().into(Cover.class))
            .with(
                    "questions",
                    SURVEY.questions()
                            .list(question -> question.into(Question.class)
                                    .with("choices", question.choices().list(choice -> choice.into(Choice.class)))
                                    .with("topics", question.topics().list(topic -> topic.code))));

    public static final Owner ANN = new Owner(1, "Ann");
    public static final Owner BOB = new Owner(2, "Bob");

    private Surveys() {}

    /** Makes the tables anew, with two people and the topics a, b and c, and starts a connection with their rules. */
    public static QueryConnection.Builder tables(Database database, Supplier<String> user) {
        database.execute(Stream.of("link", "choice", "question", "cover", "survey", "topic", "person")
                .map(table -> "drop table if exists sv_" + table)
                .toArray(String[]::new));
        database.execute(
                "create table sv_person (id integer primary key, name varchar(9) not null)",
                "create table sv_topic (code varchar(9) primary key)",
                "create table sv_survey (id $serial primary key, version integer not null, owner_id integer, title varchar(20) not null,"
                        + " note varchar(20), foreign key (owner_id) references sv_person (id))",
                "create table sv_cover (id $serial primary key, survey_id integer not null unique, colour varchar(9) not null,"
                        + " foreign key (survey_id) references sv_survey (id))",
                "create table sv_question (id $serial primary key, survey_id integer not null, wording varchar(20) not null, weight integer,"
                        + " updated_by varchar(9) not null, deleted_by varchar(9), unique (survey_id, wording),"
                        + " constraint positive_weight check (weight > 0), foreign key (survey_id) references sv_survey (id))",
                "create table sv_choice (id $serial primary key, question_id integer not null, label varchar(20) not null, score integer,"
                        + " updated_by varchar(9) not null, deleted_by varchar(9), foreign key (question_id) references sv_question (id))",
                "create table sv_link (question_id integer not null, code varchar(9) not null, primary key (question_id, code),"
                        + " foreign key (question_id) references sv_question (id), foreign key (code) references sv_topic (code))",
                "insert into sv_person values (1, 'Ann'), (2, 'Bob')",
                "insert into sv_topic values ('a'), ('b'), ('c')");
        return withRules(database.builder(), user);
    }

    public static QueryConnection.Builder withRules(QueryConnection.Builder builder, Supplier<String> user) {
        return builder.writeRule(WriteRule.version(SURVEY.version))
                .writeRule(WriteRule.onWrite("updated_by", STRING, user));
    }

    /** Returns a new question with the topic a. */
    public static Question question(String wording, String... labels) {
        return new Question(
                null,
                wording,
                null,
                Stream.of(labels).map(label -> new Choice(null, label, null)).toList(),
                List.of("a"));
    }

    /** Returns a new survey of Ann's. */
    public static Survey survey(String title, Question... questions) {
        return new Survey(null, 0, title, "draft", ANN, null, List.of(questions));
    }

    /** Returns the questions as "wording:label,label". */
    public static List<String> outline(Survey survey) {
        return survey.questions().stream()
                .map(question -> question.wording() + ":"
                        + question.choices().stream().map(Choice::label).collect(Collectors.joining(",")))
                .toList();
    }
}
