package dev.rowloom.behaviour.expression;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A long list is one parameter, which on most engines is JSON. */
class LongTextListTest {

    static final class Word extends Table<Word> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr text = column("word", STRING);

        Word() {
            super("odd_word", Word::new);
        }
    }

    @OnEveryEngine
    void textsThatJsonEscapesAreFoundAsTheyAre(Database database) {
        Word word = new Word();
        database.table("odd_word", "id integer primary key, word varchar(20)", "99, 'other'");
        QueryConnection db = database.db();
        List<String> odd = List.of("a\"b", "a\\b", "a\\nb", "a\nb", "a\tb", "a\u0001b", "\",\"other", "é/€");
        odd.forEach(text -> db.insertInto(word)
                .set(word.id, odd.indexOf(text))
                .set(word.text, text)
                .executeInsert());
        List<String> wanted = Stream.concat(
                        odd.stream(), IntStream.range(0, 70_000).mapToObj(i -> "w" + i))
                .toList();

        assertThat(db.selectFrom(word)
                        .where(word.text.in(wanted))
                        .select(word.text)
                        .orderBy(word.id.asc())
                        .executeSelectMany())
                .isEqualTo(odd);
    }
}
