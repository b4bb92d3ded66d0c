package dev.rowloom.behaviour.manual;

import static dev.rowloom.Dsl.excluded;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Library.AUTHOR;
import static dev.rowloom.testing.Library.BOOK;
import static dev.rowloom.testing.Library.BOOK_TAG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlTypes;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.Library.Book;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The manual's examples of writes, of combined and recursive queries, and of locks. */
class WriteManualTest {

    @OnEveryEngine
    void writes(Database database) {
        Library.fill(database);
        QueryConnection db = database.db();

        int id =
                db.insertInto(BOOK).set(BOOK.title, "Oak").set(BOOK.authorId, 1).executeInsertReturningKey(BOOK.id);
        db.update(BOOK)
                .set(BOOK.pages, BOOK.pages.valueWhenNull(0).add(10))
                .where(BOOK.id.eq(id))
                .executeUpdate();
        long removed =
                db.deleteFrom(BOOK).where(BOOK.author().lastName.eq("Birch")).executeDelete();
        assertThat(removed).isEqualTo(1);

        record Draft(
                @Nullable Integer id,
                String title,
                @Nullable Integer pages) {}
        List<Draft> drafts = List.of(new Draft(null, "Yew", 90), new Draft(null, "Fir", null));
        List<Integer> ids =
                db.insertInto(BOOK).values(drafts).set(BOOK.authorId, 3).executeInsertReturningKeys(BOOK.id);
        db.update(BOOK).setIfNotNull(new Draft(ids.get(1), "Fir II", null)).executeUpdate();

        record Saved(int id, String author, List<String> tags) {}
        Saved saved = db.update(BOOK)
                .set(BOOK.authorId, 3)
                .where(BOOK.title.eq("Moss"))
                .returning(row(BOOK.id, BOOK.author().lastName, BOOK.tags().list(tag -> tag.code))
                        .to(Saved::new))
                .executeOne();
        assertThat(saved).isEqualTo(new Saved(1, "Cedar", List.of("green", "wet")));

        db.insertInto(BOOK)
                .values(drafts)
                .onConflict(BOOK.title)
                .doUpdate(book -> book.set(BOOK.pages, BOOK.pages.add(excluded(BOOK.pages))))
                .executeInsert();

        record Length(int id, int pages) {}
        Book counted = BOOK.as("counted").withRows(List.of(new Length(1, 120), new Length(2, 310)));
        db.update(BOOK)
                .join(counted, counted.id.eq(BOOK.id))
                .set(BOOK.pages, counted.pages)
                .expectingRows(2)
                .executeUpdate();

        List<Integer> bookIds = db.insertInto(AUTHOR)
                .set(AUTHOR.firstName, "Eve")
                .set(AUTHOR.lastName, "Elm")
                .with(AUTHOR.books().children().add(List.of(new Draft(null, "Bay", 40), new Draft(null, "Box", 60))))
                .returning(AUTHOR.books().list(book -> book.id))
                .executeOne();

        db.update(BOOK)
                .where(BOOK.id.eq(1))
                .with(BOOK.tags().linksBy(tag -> tag.code).creatingMissing().replace(List.of("green", "soft")))
                .executeUpdate();

        assertThat(bookIds)
                .map(String::valueOf)
                .isEqualTo(database.rows("select id from lib_book where author_id = 5 order by title"));
        assertThat(database.rows("select title, pages from lib_book order by id"))
                .containsExactly(
                        "Moss 120",
                        "Fern 310",
                        "Ivy null",
                        "Anon 50",
                        "Oak 10",
                        "Yew 180",
                        "Fir II null",
                        "Fir null",
                        "Bay 40",
                        "Box 60");
        assertThat(database.rows("select code from lib_book_tag where book_id = 1 order by code"))
                .containsExactly("green", "soft");
    }

    @OnEveryEngine
    void severalColumns(Database database) {
        Library.fill(database);
        QueryConnection db = database.db();

        record Tagging(int bookId, String code) {}
        List<Tagging> stale = List.of(new Tagging(1, "green"), new Tagging(3, "tall"));
        db.deleteFrom(BOOK_TAG).where(BOOK_TAG.into(Tagging.class).in(stale)).executeDelete();
        assertThat(database.rows("select book_id, code from lib_book_tag order by id"))
                .containsExactly("1 wet", "2 green");
    }

    static final class Folder extends Table<Folder> {
        final NumberExpr<Integer> id = primaryKey("id", SqlTypes.INT);
        final NumberExpr<Integer> parentId = column("a", SqlTypes.INT.optional());
        final TextExpr name = column("name", SqlTypes.STRING);

        Folder() {
            super("item", Folder::new);
        }
    }

    private static final Folder FOLDER = new Folder();

    @OnEveryEngine
    void combinedAndRecursiveQueries(Database database) {
        Library.fill(database);
        QueryConnection db = Item.items(
                database, "1, 'home', null, null", "2, 'music', 1, null", "3, 'jazz', 2, null", "4, 'tmp', null, null");

        record Hit(String kind, String label) {}
        List<Hit> hits = db.selectFrom(BOOK)
                .select(row(param("book"), BOOK.title).to(Hit::new))
                .unionAll(subSelectFrom(AUTHOR)
                        .select(row(param("author"), AUTHOR.lastName).to(Hit::new)))
                .where(BOOK.title.startsWith("A"))
                .orderBy("label")
                .executeSelectMany();
        assertThat(hits).containsExactly(new Hit("book", "Anon"), new Hit("author", "Ash"));

        record Place(int id, String path) {}
        List<Place> places = db.selectFrom(FOLDER)
                .where(FOLDER.id.eq(1))
                .select(row(FOLDER.id, FOLDER.name).to(Place::new))
                .recursiveUnionAll(found -> subSelectFrom(FOLDER)
                        .innerJoin(found)
                        .on(FOLDER.parentId.eq(found.get(FOLDER.id)))
                        .select(row(
                                        FOLDER.id,
                                        found.get(FOLDER.name).concat("/").concat(FOLDER.name))
                                .to(Place::new)))
                .orderBy("path")
                .executeSelectMany();
        assertThat(places).map(Place::path).containsExactly("home", "home/music", "home/music/jazz");
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void aQueue(Database database) {
        QueryConnection db = Item.items(database, "1, 'x', 0, 0", "2, 'y', 0, 0");
        db.transaction(() -> {
            Select<Integer> oldest =
                    db.selectFrom(ITEM).select(ITEM.id).orderBy(ITEM.id.asc()).limit(1);
            List<Integer> taken = oldest.forUpdate().skipLocked().executeSelectMany();
            db.deleteFrom(ITEM).where(ITEM.id.in(taken)).executeDelete();
        });
        assertThat(database.rows("select id from item")).containsExactly("2");
    }
}
