package dev.rowloom.behaviour.save;

import static dev.rowloom.testing.Surveys.ANN;
import static dev.rowloom.testing.Surveys.BOB;
import static dev.rowloom.testing.Surveys.SURVEY;
import static dev.rowloom.testing.Surveys.SURVEY_VIEW;
import static dev.rowloom.testing.Surveys.question;
import static dev.rowloom.testing.Surveys.survey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.statement.Save;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Surveys;
import dev.rowloom.testing.Surveys.Choice;
import dev.rowloom.testing.Surveys.Cover;
import dev.rowloom.testing.Surveys.Question;
import dev.rowloom.testing.Surveys.Survey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Edits aggregates at random, and after each save compares all rows with a plain model. The properties {@code saves.steps} and
 * {@code saves.seed} make a longer or another run.
 */
class RandomSaveTest {

    private final long seed = Long.getLong("saves.seed", 1);
    private final Random random = new Random(seed);
    private int step;
    private int names;

    /** By a row's name, which never changes: its values, and the step that wrote them. */
    private final Map<String, String> values = new HashMap<>();

    private final Map<String, Integer> steps = new HashMap<>();

    @OnEveryEngine
    void theRowsEqualTheModels(Database database) {
        QueryConnection db =
                Surveys.tables(database, () -> String.valueOf(step)).build();
        Save<Survey> save = db.saveInto(SURVEY, SURVEY_VIEW.writable("title", "note", "owner", "cover", "questions"));
        List<Survey> surveys = new ArrayList<>();
        for (step = 0; step < Integer.getInteger("saves.steps", 40); step++) {
            if (surveys.size() < 3) {
                surveys.add(survey("s" + names++));
            }
            Collections.shuffle(surveys, random);
            List<Survey> chosen = surveys.subList(0, 1 + random.nextInt(surveys.size()));
            List<Survey> edited = chosen.stream().map(this::edited).toList();
            boolean patches = edited.stream().allMatch(survey -> survey.id() != null) && random.nextInt(4) == 0;
            Supplier<List<Survey>> work = () -> patches
                    ? edited.stream()
                            .map(survey -> save.where(SURVEY.id.eq(survey.id())).executePatch(json(survey)))
                            .toList()
                    : save.executeSaveAll(edited);
            List<Survey> saved = random.nextInt(3) == 0 ? db.transaction(work) : work.get();

            String where = "seed " + seed + ", step " + step;
            for (int i = 0; i < saved.size(); i++) {
                Survey asked = edited.get(i);
                boolean changed = asked.id() != null && !rowsOf(asked).equals(rowsOf(chosen.get(i)));
                assertThat(rowsOf(saved.get(i))).as(where).isEqualTo(rowsOf(asked));
                assertThat(saved.get(i).version()).as(where).isEqualTo(asked.version() + (changed ? 1 : 0));
                assertThat(keysOf(saved.get(i))).as(where).containsAll(keysOf(asked));
                chosen.set(i, saved.get(i));
            }
            assertThat(stored(database)).as(where).containsExactlyInAnyOrderElementsOf(expected(surveys));
        }
    }

    private Survey edited(Survey survey) {
        if (random.nextInt(6) == 0) {
            return survey;
        }
        List<Choice> loose = new ArrayList<>();
        List<Question> questions = new ArrayList<>();
        for (Question question : survey.questions()) {
            List<Choice> kept = new ArrayList<>();
            boolean removed = random.nextInt(6) == 0;
            for (Choice choice : question.choices()) {
                (removed || random.nextInt(6) == 0 ? loose : kept)
                        .add(new Choice(choice.id(), choice.label(), maybe(choice.score())));
            }
            if (!removed) {
                questions.add(new Question(
                        question.id(),
                        question.wording(),
                        maybe(question.weight()),
                        kept,
                        random.nextInt(5) == 0 ? topics() : question.topics()));
            }
        }
        for (int i = random.nextInt(random.nextInt(10) == 0 ? 25 : 3); i > 0; i--) {
            questions.add(new Question(null, "q" + names++, maybe(null), new ArrayList<>(), topics()));
        }
        for (int i = random.nextInt(1 + 2 * questions.size()); i > 0; i--) {
            loose.add(new Choice(null, "c" + names++, maybe(null)));
        }
        for (Choice choice : loose) {
            if (!questions.isEmpty() && random.nextInt(3) > 0) {
                questions.get(random.nextInt(questions.size())).choices().add(choice);
            }
        }
        Collections.shuffle(questions, random);
        return new Survey(
                survey.id(),
                survey.version(),
                survey.title(),
                oneOf(survey.note(), "n", null),
                oneOf(survey.owner(), ANN, BOB),
                oneOf(survey.cover(), new Cover("c" + step), null),
                questions);
    }

    private Integer maybe(Integer number) {
        return oneOf(number, 1 + random.nextInt(9), null);
    }

    private <T> T oneOf(T usual, T other, T third) {
        int draw = random.nextInt(8);
        return draw > 1 ? usual : draw == 0 ? other : third;
    }

    private List<String> topics() {
        return Stream.of("a", "b", "c").filter(code -> random.nextBoolean()).toList();
    }

    private static Map<String, String> rowsOf(Survey survey) {
        Map<String, String> rows = new TreeMap<>();
        rows.put(
                survey.title(),
                survey.note() + " "
                        + (survey.owner() == null ? null : survey.owner().id()));
        if (survey.cover() != null) {
            rows.put("cover " + survey.title(), survey.cover().colour());
        }
        for (Question question : survey.questions()) {
            rows.put(question.wording(), survey.title() + " " + question.weight());
            question.choices().forEach(choice -> rows.put(choice.label(), question.wording() + " " + choice.score()));
            question.topics().forEach(code -> rows.put("link " + question.wording() + " " + code, "link"));
        }
        return rows;
    }

    private static List<String> keysOf(Survey survey) {
        return survey.questions().stream()
                .flatMap(question -> Stream.concat(
                        Stream.of(question.wording() + " " + question.id()),
                        question.choices().stream().map(choice -> choice.label() + " " + choice.id())))
                .filter(key -> !key.endsWith("null"))
                .toList();
    }

    /** Questions and choices also tell which step wrote them. */
    private List<String> expected(List<Survey> surveys) {
        List<String> rows = new ArrayList<>();
        surveys.stream()
                .filter(survey -> survey.id() != null)
                .forEach(survey -> rowsOf(survey).forEach((name, row) -> {
                    if (!row.equals(values.put(name, row))) {
                        steps.put(name, step);
                    }
                    rows.add(name + " " + row + (name.matches("[qc]\\d+") ? " " + steps.get(name) : ""));
                }));
        return rows;
    }

    private static List<String> stored(Database database) {
        return Stream.of(
                        "select title, note, owner_id from sv_survey",
                        "select 'cover', title, colour from sv_cover c left join sv_survey s on s.id = c.survey_id",
                        "select wording, title, weight, updated_by from sv_question q left join sv_survey s on s.id = q.survey_id",
                        "select label, wording, score, c.updated_by from sv_choice c left join sv_question q on q.id = c.question_id",
                        "select 'link', wording, code, 'link' from sv_link l left join sv_question q on q.id = l.question_id")
                .flatMap(sql -> database.rows(sql).stream())
                .toList();
    }

    private static String json(Survey survey) {
        Function<Choice, String> choice =
                each -> "{'id': %s, 'label': '%s', 'score': %s}".formatted(each.id(), each.label(), each.score());
        Function<Question, String> question =
                each -> "{'id': %s, 'wording': '%s', 'weight': %s, 'choices': %s, 'topics': %s}"
                        .formatted(
                                each.id(),
                                each.wording(),
                                each.weight(),
                                each.choices().stream().map(choice).toList(),
                                each.topics().stream()
                                        .map(code -> "'" + code + "'")
                                        .toList());
        return "{'version': %s, 'note': %s, 'owner': %s, 'cover': %s, 'questions': %s}"
                .formatted(
                        survey.version(),
                        survey.note() == null ? null : "'" + survey.note() + "'",
                        survey.owner() == null
                                ? null
                                : "{'id': " + survey.owner().id() + "}",
                        survey.cover() == null
                                ? null
                                : "{'colour': '" + survey.cover().colour() + "'}",
                        survey.questions().stream().map(question).toList())
                .replace('\'', '"');
    }
}
