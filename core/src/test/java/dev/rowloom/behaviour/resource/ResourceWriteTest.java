package dev.rowloom.behaviour.resource;

import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.resource.ResourceInput.empty;
import static dev.rowloom.resource.ResourceRequest.NONE;
import static dev.rowloom.testing.Documents.ask;
import static dev.rowloom.testing.Documents.assertProblems;
import static dev.rowloom.testing.Documents.ids;
import static dev.rowloom.testing.Documents.shown;
import static dev.rowloom.testing.Documents.targets;
import static dev.rowloom.testing.Documents.walk;
import static dev.rowloom.testing.Library.library;
import static dev.rowloom.testing.Requests.assertInvalid;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.resource.FieldOption;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.Resources;
import dev.rowloom.table.Relations;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Threads;
import java.math.BigDecimal;
import java.util.List;

/** Creates, updates and deletes of resources, and changes to their relationships. */
class ResourceWriteTest {

    private static final String LINKS = "select id, code from lib_book_tag where book_id = 1 order by id";

    @OnEveryEngine
    void aCreateWritesItsRelationshipsAndReturnsWhatWasAskedFor(Database database) {
        Resources library = library(database);
        ResourceInput oak = empty().attribute("title", "Oak")
                .attribute("pages", 7)
                .toOne("author", new ResourceId("authors", "3"))
                .toMany("tags", targets("tags", "wet", "tall", "wet"));
        assertThat(shown(library.create("books", oak, ask("include=tags")).data()))
                .containsExactly("books/6 title=Oak pages=7 author:3 tags:tall,wet");
        assertThat(database.rows("select code from lib_book_tag where book_id = 6"))
                .hasSize(2);

        ResourceInput eve = empty().attribute("first_name", "Eve")
                .attribute("last_name", "")
                .attribute("pin", "9999")
                .toMany("books", targets("books", "5", "1"))
                .toOne("desk", new ResourceId("desks", "2"));
        assertThat(shown(library.create("authors", eve, ask("include=books&fields[authors]=last_name,books,desk"))
                        .data()))
                .containsExactly("authors/5 last_name= books:1,5 desk:2");
        assertThat(database.rows("select pin from lib_author where id = 5")).containsExactly("9999");
    }

    @OnEveryEngine
    void anUpdateChangesOnlyWhatItHas(Database database) {
        Resources library = library(database);
        String longText = "x".repeat(20_000);
        library.update("authors", "1", empty().attribute("first_name", "Zed").attribute("pin", null), NONE);
        library.update("authors", "2", empty().id("2").attribute("bio", longText), NONE);
        assertThat(shown(library.update("books", "1", empty().toOne("author", null), NONE)
                        .data()))
                .containsExactly("books/1 title=Moss pages=100 author:");
        assertThat(ids(library.update("books", "2", empty(), NONE))).isEqualTo("2");
        assertThat(database.rows("select first_name, last_name, bio, pin from lib_author where id < 3 order by id"))
                .containsExactly("Zed Ash Poet null", "Al Birch " + longText + " 1111");
        assertProblems(() -> library.update("books", "9", empty(), NONE), "NOT_FOUND");
        assertProblems(() -> library.update("books", "1", empty().id("2"), NONE), "CONFLICT /data/id");
    }

    @OnEveryEngine
    void allProblemsAreReportedTogetherAndNothingIsWritten(Database database) {
        Resources library = library(database);
        ResourceInput bad = empty().id("9")
                .attribute("first_name", null)
                .attribute("pin", "hunter2")
                .attribute("bio", 5)
                .attribute("a/b~", 1)
                .attribute("books", List.of())
                .toMany(
                        "books",
                        List.of(
                                new ResourceId("books", "1"),
                                new ResourceId("books", "9"),
                                new ResourceId("tags", "1")))
                .toMany("desk", List.of());
        ResourceException failure = assertProblems(
                () -> library.create("authors", bad, NONE),
                "FORBIDDEN /data/id",
                "INVALID /data/attributes/first_name",
                "INVALID /data/attributes/pin",
                "INVALID /data/attributes/bio",
                "INVALID /data/attributes/a~1b~0",
                "INVALID /data/attributes/books",
                "NOT_FOUND /data/relationships/books/data/1",
                "CONFLICT /data/relationships/books/data/2/type",
                "INVALID /data/relationships/desk/data",
                "INVALID /data/attributes");
        assertThat(failure.getMessage())
                .contains("pin: It must have four characters.", "last_name: It is required.")
                .doesNotContain("hunter2");
        assertProblems(() -> library.create("books", empty(), NONE), "INVALID /data");
        assertProblems(
                () -> library.update("books", "1", empty().attribute("author_id", 2), NONE),
                "INVALID /data/attributes/author_id");
        assertInvalid(
                () -> library.create("books", empty().attribute("title", "Oak"), ask("include=x")),
                "include",
                "author, tags");
        assertThat(database.rows("select count(*) from lib_author union all select count(*) from lib_book"))
                .containsExactly("4", "5");
    }

    @OnEveryEngine
    void whatIsNotDeclaredWritableIsRefusedUnlessItComesBackUnchanged(Database database) {
        Resources library = library(
                database,
                Library.BOOKS
                        .toOne("writer", "authors", Library.Book::author)
                        .attribute("owner", book -> book.owner, FieldOption.HIDDEN));
        ResourceInput same = empty().attribute("title", "Peat")
                .attribute("pages", new BigDecimal("100"))
                .toOne("writer", new ResourceId("authors", "1"));
        assertThat(library.update("books", "1", same, NONE).data().get(0).attributes())
                .containsEntry("title", "Peat");
        assertProblems(
                () -> library.update("books", "1", same.attribute("pages", null).toOne("writer", null), NONE),
                "FORBIDDEN /data/attributes/pages",
                "FORBIDDEN /data/relationships/writer");
        assertThat(assertProblems(
                        () -> library.update("books", "1", empty().attribute("owner", "ann"), NONE),
                        "INVALID /data/attributes/owner"))
                .hasMessage("There is no writable attribute \"owner\". Use one of: title.");
        assertProblems(() -> library.update("desks", "1", empty(), NONE), "FORBIDDEN");
        assertProblems(() -> library.create("desks", empty(), NONE), "FORBIDDEN");
        assertProblems(() -> library.delete("desks", "1"), "FORBIDDEN");
        assertProblems(() -> library.link("tags", "wet", "books", targets("books", "2")), "FORBIDDEN");
        assertProblems(() -> library.link("books", "1", "author", targets("authors", "2")), "FORBIDDEN");
    }

    @OnEveryEngine
    void linksThatStayAreNotMadeAgain(Database database) {
        Resources library = library(database);
        library.update("books", "1", empty().toMany("tags", targets("tags", "wet", "tall")), NONE);
        assertThat(database.rows(LINKS)).containsExactly("2 wet", "5 tall");
        library.link("books", "1", "tags", targets("tags", "tall", "green"));
        assertThat(database.rows(LINKS)).containsExactly("2 wet", "5 tall", "6 green");
        library.unlink("books", "1", "tags", targets("tags", "tall", "wet", "gone"));
        library.unlink("books", "1", "tags", targets("tags", "tall"));
        assertThat(database.rows(LINKS)).containsExactly("6 green");
        assertThat(database.rows("select book_id, code from lib_book_tag where book_id > 1 order by id"))
                .containsExactly("2 green", "3 tall");
        assertProblems(
                () -> library.link("books", "1", "tags", targets("tags", "WET")),
                "NOT_FOUND /data/relationships/tags/data/0");
    }

    @OnEveryEngine
    void childrenAreMovedAndLetGoButNeverDeleted(Database database) {
        Resources library = library(database);
        library.update(
                "authors",
                "1",
                empty().toMany("books", targets("books", "1", "3")).toOne("desk", new ResourceId("desks", "2")),
                NONE);
        library.link("authors", "2", "books", targets("books", "5"));
        library.unlink("authors", "2", "books", targets("books", "1"));
        library.update("authors", "3", empty().toOne("desk", null), NONE);
        assertThat(database.rows("select author_id from lib_book order by id"))
                .containsExactly("1", "null", "1", "null", "2");
        assertThat(database.rows("select author_id from lib_desk order by id")).containsExactly("null", "1", "null");
    }

    @OnEveryEngine
    void aRequiredForeignKeyIsNeverCleared(Database database) {
        Resources library = library(
                database,
                Resource.of("links", Library.BOOK_TAG)
                        .toOne("book", "books", Library.BookTag::book, WRITABLE)
                        .toOne("tag", "tags", Library.BookTag::tag, WRITABLE)
                        .creatable(),
                Library.BOOKS.toMany(
                        "links",
                        "links",
                        book -> Relations.hasMany(book, "all_links", Library.BOOK_TAG, link -> link.bookId.eq(book.id)),
                        WRITABLE));
        assertProblems(
                () -> library.update("links", "1", empty().toOne("book", null), NONE),
                "INVALID /data/relationships/book/data");
        assertProblems(
                () -> library.create("links", empty().toOne("book", new ResourceId("books", "4")), NONE),
                "INVALID /data/relationships");
        assertProblems(
                () -> library.unlink("books", "1", "links", targets("links", "1")),
                "FORBIDDEN /data/relationships/links/data");
        library.link("books", "1", "links", targets("links", "4"));
        assertThat(database.rows(LINKS)).containsExactly("1 green", "2 wet", "4 tall");
    }

    @OnEveryEngine
    void idsComeFromTheClientOrTheServerAsDeclared(Database database) {
        Resources library = library(database, Library.DESKS.creatable().setOnCreate(desk -> desk.id, () -> 42));
        assertThat(ids(library.create("tags", empty().id("größe 1"), NONE))).isEqualTo("größe 1");
        assertProblems(() -> library.create("tags", empty().id("wet"), NONE), "CONFLICT /data/id");
        assertProblems(() -> library.create("tags", empty(), NONE), "INVALID /data");
        for (String unreachable : List.of("", "..", "a/b", "a;b", "50%")) {
            assertProblems(() -> library.create("tags", empty().id(unreachable), NONE), "INVALID /data/id");
        }
        assertThat(ids(library.create("desks", empty(), NONE))).isEqualTo("42");
    }

    @OnEveryEngine
    void anotherUniqueColumnCanBeTheId(Database database) {
        Resources library = library(
                database,
                Resource.of("books", Library.BOOK, book -> book.title)
                        .toOne("author", "authors", Library.Book::author, WRITABLE)
                        .toMany("tags", "tags", Library.Book::tags, WRITABLE)
                        .creatable()
                        .withClientIds());
        library.create("books", empty().id("Oak").toMany("tags", targets("tags", "green")), NONE);
        library.link("authors", "3", "books", targets("books", "Oak", "Anon"));
        assertThat(walk(request -> library.related("tags", "green", "books", request), "page[size]=2"))
                .isEqualTo("Fern Moss | Oak");
        assertThat(shown(library.get("authors", "3", ask("include=books")).included()))
                .containsExactly("books/Anon author:3", "books/Oak author:3");
    }

    @OnEveryEngine
    void aRuleOfTheSchemaIsAProblemWithNoSqlAndUndoesTheWholeWrite(Database database) {
        Library.fill(database);
        try (HikariDataSource pool = database.newPool(true)) {
            if (database.dialect() == Dialect.SQLITE) {
                pool.setConnectionInitSql("pragma foreign_keys = on");
            }
            Resources library = Library.on(QueryConnection.of(pool));
            assertThat(assertProblems(
                            () -> library.update("books", "1", empty().attribute("title", "Fern"), NONE),
                            "CONFLICT /data/attributes/title"))
                    .hasMessage("title: It must be unique, and another object has the same.");
            assertProblems(
                    () -> library.create(
                            "books", empty().attribute("title", "Oak").attribute("pages", -1), NONE),
                    "INVALID /data/attributes/pages");
            assertProblems(() -> library.delete("authors", "1"), "CONFLICT");
            if (database.dialect() != Dialect.SQLITE) {
                assertProblems(
                        () -> library.update("books", "1", empty().attribute("title", "x".repeat(21)), NONE),
                        "INVALID /data/attributes/title");
            }
            database.execute(
                    "delete from lib_book_tag where id = 3", "create unique index one_use on lib_book_tag (code)");
            assertProblems(
                    () -> library.update(
                            "books",
                            "1",
                            empty().attribute("title", "Peat").toMany("tags", targets("tags", "tall")),
                            NONE),
                    "CONFLICT /data");
            assertThat(database.rows(LINKS)).containsExactly("1 green", "2 wet");
            assertThat(database.rows("select title from lib_book where id = 1")).containsExactly("Moss");
            library.delete("authors", "4");
            assertProblems(() -> library.delete("authors", "4"), "NOT_FOUND");
        }
    }

    @OnEveryEngine
    void concurrentChangesToLinksNeverMix(Database database) {
        Resources library = library(database);
        Threads.run(30, i -> {
            List<ResourceId> one =
                    targets("tags", List.of("green", "wet", "tall").get(i % 3));
            assertThat(library.update("books", "1", empty().toMany("tags", one), ask("include=tags"))
                            .data()
                            .get(0)
                            .relationships()
                            .get("tags")
                            .targets())
                    .isEqualTo(one);
            library.link("books", "4", "tags", one);
        });
        assertThat(database.rows(
                        "select count(*) from lib_book_tag where book_id in (1, 4) group by book_id order by book_id"))
                .containsExactly("1", "3");
    }

    @OnEveryEngine
    void aRefusedUpdateLetsTheCallersTransactionGoOn(Database database) {
        Resources library = library(database, Library.BOOKS.withClientIds());
        database.db().transaction(() -> {
            library.update("books", "1", empty().attribute("title", "Peat"), NONE);
            assertProblems(
                    () -> library.update("books", "1", empty().attribute("title", 1), NONE),
                    "INVALID /data/attributes/title");
            assertProblems(
                    () -> library.create("books", empty().id("0").attribute("title", "Nil"), NONE), "INVALID /data/id");
        });
        assertThat(database.rows("select title from lib_book where id = 1")).containsExactly("Peat");
    }

    @OnEveryEngine
    void concurrentUpdatesWaitForEachOther(Database database) {
        Resources library = library(database);
        Threads.run(
                40,
                i -> assertThat(library.update("books", "1", empty().attribute("title", "T" + i), NONE)
                                .data()
                                .get(0)
                                .attributes())
                        .containsEntry("title", "T" + i));
    }
}
