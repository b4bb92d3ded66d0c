package dev.rowloom.behaviour.resource;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.resource.FieldOption.HIDDEN;
import static dev.rowloom.resource.FieldOption.SORTABLE;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.testing.Library.AUTHOR;
import static dev.rowloom.testing.Library.AUTHORS;
import static dev.rowloom.testing.Library.BOOK;
import static dev.rowloom.testing.Library.BOOKS;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;

import dev.rowloom.resource.Resource;
import dev.rowloom.resource.Resources;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.testing.Library;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Mistakes in the declaration of a resource, which need no database to be found. */
class ResourceDefinitionTest {

    @Test
    void namesThatClashOrThatJsonApiCannotHave() {
        for (String taken : List.of("first_name", "full_name", "initials", "books", "desk", "id", "type", "or")) {
            assertRefused(
                    () -> AUTHORS.queryField(taken, author -> author.bio),
                    "Resource \"authors\"",
                    "\"" + taken + "\" is taken");
            assertRefused(() -> AUTHORS.toMany(taken, "books", Library.Author::books), "is taken");
        }
        for (String name : List.of("", "a.b", "_a", "a-", "a b", "a[0]")) {
            assertRefused(() -> AUTHORS.attribute(name, author -> author.owner), "letters and digits");
            assertRefused(() -> Resource.of(name, AUTHOR), "letters and digits");
        }
    }

    @Test
    void fieldsThatAreNotWhatTheyClaim() {
        assertRefused(() -> BOOKS.attribute("by", book -> book.author().bio), "queryField(..)");
        assertRefused(() -> BOOKS.queryField("n", book -> countAll()), "no aggregate");
        assertRefused(
                () -> BOOKS.computed(
                        "n", List.class, book -> book.tags().required().list(tag -> tag.code)),
                "required()");
        assertRefused(
                () -> BOOKS.computed("n", Thread.class, book -> book.title.map(Thread::new)),
                "java.lang.Thread",
                "record");
        assertRefused(() -> BOOKS.queryField("n", book -> book.title.eq((String) null)), "\"n\" failed", "Variable");
        assertRefused(() -> BOOKS.toOne("by", "authors", book -> AUTHOR), "belongsTo or a hasOne");
        assertRefused(() -> BOOKS.toMany("all", "books", book -> AUTHOR.books()), "its function's argument");
        assertRefused(() -> BOOKS.countOf("n", "author"), "no to-many relationship");
        assertRefused(() -> BOOKS.defaultSort("-year"), "\"year\"", "title, pages, id");
        assertRefused(() -> BOOKS.check(book -> book.owner, String::isEmpty, "x"), "writable attribute");
        assertRefused(() -> BOOKS.pageSize(5, 4), "no more than the largest");
        assertRefused(() -> Resource.of("books", BOOK, book -> book.pages), "required column");
        assertRefused(() -> Resource.of("books", BOOK.as("b")), "no alias");
    }

    @Test
    void optionsThatDoNotSuit() {
        assertRefused(() -> BOOKS.queryField("n", book -> book.owner, WRITABLE), "cannot be WRITABLE", "SORTABLE");
        assertRefused(() -> BOOKS.computed("n", String.class, book -> book.owner, SORTABLE), "cannot be SORTABLE");
        assertRefused(() -> BOOKS.queryField("n", book -> book.owner, HIDDEN, SORTABLE), "both");
    }

    @Test
    void writesThatWouldReachTooFar() {
        assertRefused(() -> BOOKS.attribute("author_id", book -> book.authorId, WRITABLE), "belongs to \"author\"");
        Resource<?> plainKey = Resource.of("books", BOOK).attribute("author_id", book -> book.authorId, WRITABLE);
        assertRefused(() -> Library.on(OFFLINE, plainKey), "belongs to \"books\" of \"authors\"");
        assertRefused(
                () -> Library.on(OFFLINE, Resource.of("links", Library.BOOK_TAG).scope(link -> link.id.gt(0))),
                "scope that \"links\" has");
        Function<Library.Book, Many<Library.BookTag>> links =
                book -> Relations.hasMany(book, "rows", Library.BOOK_TAG, link -> link.bookId.eq(book.id));
        assertRefused(
                () -> BOOKS.toMany(
                        "chained", "tags", book -> links.apply(book).chainToOne(Library.BookTag::tag), WRITABLE),
                "no link table");
        assertRefused(
                () -> AUTHORS.toMany(
                        "same",
                        "authors",
                        author -> Relations.hasManyThrough(author, "same", author.books(), Library.Book::author),
                        WRITABLE),
                "no link table");
        assertRefused(() -> BOOKS.attribute("number", book -> book.id, WRITABLE), "identifies the row");
        assertRefused(
                () -> AUTHORS.toMany(
                        "long", "books", author -> author.books().where(book -> book.pages.gt(9)), WRITABLE),
                "a condition beside its keys");
        assertRefused(
                () -> AUTHORS.toMany("few", "books", author -> author.books().limit(2), WRITABLE), "a limit");
        assertRefused(
                () -> AUTHORS.toMany("tags", "tags", author -> author.books().chain(Library.Book::tags), WRITABLE),
                "more than one step");
        assertRefused(
                () -> AUTHORS.toMany(
                        "peers", "authors", author -> author.books().chainToOne(Library.Book::author), WRITABLE),
                "cannot be writable");
        assertRefused(() -> BOOKS.setOnCreate(book -> book.id, param(1).add(1)), "Supplier");
    }

    @Test
    void resourcesThatDoNotFitTogether() {
        assertRefused(() -> Resources.of(OFFLINE, List.of(BOOKS)), "leads to \"authors\"", "Declare that resource");
        assertRefused(() -> Resources.of(OFFLINE, List.of(Library.DESKS, Library.DESKS)), "Two resources");
        assertRefused(
                () -> Library.on(OFFLINE, BOOKS.toOne("desk", "desks", Library.Book::author)),
                "lib_author",
                "has another");
        assertRefused(
                () -> Library.on(OFFLINE, Resource.of("books", BOOK).creatable()), "nothing fills [lib_book.title]");
        assertRefused(() -> Library.on(OFFLINE, BOOKS.pageSize(10, 1001)), "max-page-size");
        assertRefused(
                () -> Library.on(OFFLINE, BOOKS.pageSize(2, 3), AUTHORS.includeLimit("books", 4)), "include limit");
    }
}
