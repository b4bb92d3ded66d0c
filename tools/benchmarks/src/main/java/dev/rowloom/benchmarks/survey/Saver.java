package dev.rowloom.benchmarks.survey;

import java.sql.SQLException;
import java.util.List;

/** Stores a survey that comes from a client, in one transaction, and returns it with its keys and its version. */
interface Saver {

    /** A key of 0 is that of a new row. */
    record Choice(int id, String label) {}

    record Question(int id, String wording, List<Choice> choices) {}

    record Survey(int id, int version, String title, List<Question> questions) {}

    Survey create(Survey survey) throws SQLException;

    /** Checks and raises the version. It is not told what has changed. */
    Survey change(Survey survey) throws SQLException;
}
