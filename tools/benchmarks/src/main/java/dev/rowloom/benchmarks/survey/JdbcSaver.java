package dev.rowloom.benchmarks.survey;

import dev.rowloom.benchmarks.survey.Saver.Choice;
import dev.rowloom.benchmarks.survey.Saver.Question;
import dev.rowloom.benchmarks.survey.Saver.Survey;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;

/** JDBC by hand, with batches. It reads nothing back, and a change handles only what the race edits: wordings and labels. */
record JdbcSaver(DataSource pool) implements Saver {

    private static final String[] KEY = {"id"};

    @Override
    public Survey create(Survey survey) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            connection.setAutoCommit(false);
            int id = insert(connection, "survey (version, title)", List.of(Map.entry(0, survey.title())))
                    .get(0);
            List<Integer> questionIds = insert(
                    connection,
                    "question (survey_id, wording)",
                    survey.questions().stream()
                            .map(question -> Map.entry(id, question.wording()))
                            .toList());
            List<Map.Entry<Integer, String>> choices = new ArrayList<>();
            for (int i = 0; i < questionIds.size(); i++) {
                for (Choice choice : survey.questions().get(i).choices()) {
                    choices.add(Map.entry(questionIds.get(i), choice.label()));
                }
            }
            Iterator<Integer> choiceIds =
                    insert(connection, "choice (question_id, label)", choices).iterator();
            connection.commit();
            Iterator<Integer> ids = questionIds.iterator();
            return new Survey(
                    id,
                    0,
                    survey.title(),
                    survey.questions().stream()
                            .map(question -> new Question(
                                    ids.next(),
                                    question.wording(),
                                    question.choices().stream()
                                            .map(choice -> new Choice(choiceIds.next(), choice.label()))
                                            .toList()))
                            .toList());
        }
    }

    private static List<Integer> insert(Connection connection, String into, List<Map.Entry<Integer, String>> rows)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("insert into " + into + " values (?, ?)", KEY)) {
            for (Map.Entry<Integer, String> row : rows) {
                statement.setInt(1, row.getKey());
                statement.setString(2, row.getValue());
                statement.addBatch();
            }
            statement.executeBatch();
            List<Integer> keys = new ArrayList<>();
            try (ResultSet made = statement.getGeneratedKeys()) {
                while (made.next()) {
                    keys.add(made.getInt(1));
                }
            }
            return keys;
        }
    }

    @Override
    public Survey change(Survey survey) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement root = connection.prepareStatement(
                        "update survey set version = version + 1, title = ? where id = ? and version = ?");
                PreparedStatement read = connection.prepareStatement(
                        "select q.id, q.wording, c.id, c.label from question q left join choice c on c.question_id = q.id where q.survey_id = ?")) {
            connection.setAutoCommit(false);
            root.setString(1, survey.title());
            root.setInt(2, survey.id());
            root.setInt(3, survey.version());
            if (root.executeUpdate() != 1) {
                throw new SQLException("The version is stale");
            }
            Map<Integer, String> wordings = new HashMap<>();
            Map<Integer, String> labels = new HashMap<>();
            for (Question question : survey.questions()) {
                wordings.put(question.id(), question.wording());
                question.choices().forEach(choice -> labels.put(choice.id(), choice.label()));
            }
            read.setInt(1, survey.id());
            try (ResultSet rows = read.executeQuery()) {
                while (rows.next()) {
                    wordings.remove(rows.getInt(1), rows.getString(2));
                    labels.remove(rows.getInt(3), rows.getString(4));
                }
            }
            update(connection, "question set wording", wordings);
            update(connection, "choice set label", labels);
            connection.commit();
            return new Survey(survey.id(), survey.version() + 1, survey.title(), survey.questions());
        }
    }

    private static void update(Connection connection, String column, Map<Integer, String> values) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("update " + column + " = ? where id = ?")) {
            for (Map.Entry<Integer, String> row : values.entrySet()) {
                statement.setString(1, row.getValue());
                statement.setInt(2, row.getKey());
                statement.addBatch();
            }
            statement.executeBatch();
        }
    }
}
