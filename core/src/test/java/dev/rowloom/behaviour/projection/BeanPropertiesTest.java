package dev.rowloom.behaviour.projection;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.testing.Library.AUTHOR;
import static dev.rowloom.testing.Library.BOOK;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Selectable;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.Update;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.OnEveryEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Classes that are written as entities are, and what a record may and may not replace. */
class BeanPropertiesTest {
    private static final String MOSS = "select title, pages, author_id from lib_book where id = 1";

    static class Entity {
        private Integer id;
        private Integer pages;
        private String title;
        private final List<String> notes = new ArrayList<>();

        Integer getId() {
            return id;
        }

        Integer getPages() {
            return pages;
        }

        String getTitle() {
            return title;
        }

        void setTitle(String title) {
            this.title = title;
        }

        List<String> getNotes() {
            return notes;
        }

        void addPage() {
            pages++;
        }
    }

    /** As a lazy reference is: its own fields stay empty. */
    static final class Reference extends Entity {
        private Entity target;

        @Override
        Integer getId() {
            return target.getId();
        }

        @Override
        Integer getPages() {
            return target.getPages();
        }

        @Override
        String getTitle() {
            return target.getTitle();
        }
    }

    static final class Constructed {
        private final String title;
        private Integer id;
        private Integer pages;

        Constructed(String title) {
            this.title = title;
        }

        void setPages(Integer pages) {
            this.pages = pages;
        }
    }

    static class Fields {
        int id;
        String title;
        transient Integer pages;

        /** Its binary name is that of a generated subclass. */
        static final class HibernateProxy extends Fields {}
    }

    static final class Shown {
        private int id = 1;
        private String title = "Secret";
        private Integer pages;
        private Integer authorId;

        String getTitle() {
            return "*".repeat(title.length());
        }

        Integer getPages() {
            return pages == null ? 1 : pages;
        }

        Integer getAuthorId() {
            if (authorId == null) {
                authorId = id + 2;
            }
            return authorId;
        }
    }

    static final class Misnamed {
        private Integer key;
        private String title;

        Integer getId() {
            return key;
        }

        String getTitle() {
            return title;
        }

        void setTitle(String title) {
            this.title = title;
        }
    }

    record Edit(int id, String title, Integer pages) {}

    record Shared(Integer pages, Integer authorId) {}

    private static <R> R moss(QueryConnection db, Selectable<R> projection) {
        return db.selectFrom(BOOK).where(BOOK.id.eq(1)).select(projection).executeSelectOne();
    }

    @OnEveryEngine
    void aPropertyWithNoSetterIsReadAndWritten(Database database) {
        Library.fill(database);
        Entity moss = moss(database.db(), BOOK.into(Entity.class));
        assertThat(List.of(moss.getId(), moss.getPages(), moss.getNotes())).containsExactly(1, 100, List.of());
        moss.addPage();
        assertThat(database.db().update(BOOK).set(moss).executeUpdate()).isOne();
        assertThat(database.rows(MOSS)).containsExactly("Moss 101 1");
        assertThat(moss(
                                database.db(),
                                BOOK.into(Entity.class)
                                        .with("notes", BOOK.tags().list(tag -> tag.code)))
                        .getNotes())
                .containsExactly("green", "wet");
    }

    @OnEveryEngine
    void soIsOneThatNoConstructorTakes(Database database) {
        Library.fill(database);
        QueryConnection db = database.db();
        Constructed moss = moss(db, BOOK.into(Constructed.class));
        assertThat(moss.id + " " + moss.title + " " + moss.pages).isEqualTo("1 Moss 100");
        moss.setPages(7);
        db.update(BOOK).set(moss).executeUpdate();
        Fields fields = moss(db, BOOK.into(Fields.class));
        assertThat(fields.id + " " + fields.title + " " + fields.pages).isEqualTo("1 Moss null");
        fields.title = "Peat";
        db.update(BOOK).set(fields).executeUpdate();
        assertThat(database.rows(MOSS)).containsExactly("Peat 7 1");
    }

    @OnEveryEngine
    void aProxyIsWrittenByItsGetters(Database database) {
        Library.fill(database);
        Reference reference = new Reference();
        reference.target = moss(database.db(), BOOK.into(Entity.class));
        reference.target.addPage();
        database.db().update(BOOK).set(reference).executeUpdate();
        assertThat(database.rows(MOSS)).containsExactly("Moss 101 1");
    }

    @OnEveryEngine
    void aGetterMayLoadAValueButItsMaskOrDefaultIsNotStored(Database database) {
        Library.fill(database);
        database.db().update(BOOK).set(new Shown()).executeUpdate();
        assertThat(database.rows(MOSS)).containsExactly("Secret null 3");
    }

    @Test
    void aValueThatIsOutOfReachIsRefused() {
        assertRefused(() -> BOOK.into(Misnamed.class), "\"id\"", "Add a setter");
        assertRefused(() -> OFFLINE.update(BOOK).set(new Fields.HibernateProxy()), "\"id\"", "proxy");
        assertRefused(
                () -> OFFLINE.selectFrom(AUTHOR)
                        .select(fields().with("a", AUTHOR.id).into(Fields.class)),
                "any property");
    }

    @OnEveryEngine
    void aColumnsOwnSetBeatsARecordInAnyOrder(Database database) {
        Library.fill(database);
        Update book = database.db().update(BOOK);
        Update raiseFirst = book.set(BOOK.pages, BOOK.pages.add(1))
                .set(new Edit(1, "A", 100))
                .where(BOOK.pages.eq(100));
        Update raiseLast = book.set(new Edit(1, "B", 101))
                .set(BOOK.pages, BOOK.pages.add(1))
                .where(BOOK.pages.eq(101));
        assertThat(Stream.of(raiseFirst, raiseFirst, raiseLast, raiseLast).map(Update::executeUpdate))
                .containsExactly(1L, 0L, 1L, 0L);
        book.set(new Edit(1, null, 5))
                .set(BOOK.title, "C")
                .setIfNotNull(new Edit(1, "D", 6))
                .executeUpdate();
        assertThat(database.rows(MOSS)).containsExactly("C 6 1");
        assertThatThrownBy(book.set(new Edit(1, null, 5))::executeUpdate)
                .isInstanceOf(DatabaseException.class)
                .hasMessageContainingAll("lib_book.title", "required");
    }

    @OnEveryEngine
    void soItDoesInInsertsAndUpserts(Database database) {
        Library.fill(database);
        Insert book = database.db().insertInto(BOOK);
        book.set(BOOK.pages, 1).set(new Edit(0, "A", 9)).executeInsert();
        book.set(new Shared(9, 2))
                .values(
                        List.of("B", "CC"),
                        (row, title) ->
                                row.set(BOOK.title, title).setIfNotNull(BOOK.pages, title.length() == 2 ? 2 : null))
                .executeInsert();
        book.set(BOOK.pages, 3)
                .set(new Edit(0, "Moss", 9))
                .onConflict(BOOK.title)
                .doUpdate()
                .executeInsert();
        assertThat(database.rows("select title, pages, author_id from lib_book where pages < 10 order by id"))
                .containsExactly("Moss 3 1", "A 1 null", "B 9 2", "CC 2 2");
    }
}
