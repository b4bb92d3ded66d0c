package dev.rowloom.behaviour.resource;

import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.resource.FieldOption.FILTERABLE;
import static dev.rowloom.resource.FieldOption.NORMALLY_HIDDEN;
import static dev.rowloom.resource.FieldOption.SORTABLE;
import static dev.rowloom.resource.ResourceInput.empty;
import static dev.rowloom.resource.ResourceRequest.NONE;
import static dev.rowloom.testing.Documents.ask;
import static dev.rowloom.testing.Documents.assertProblems;
import static dev.rowloom.testing.Documents.ids;
import static dev.rowloom.testing.Documents.shown;
import static dev.rowloom.testing.Documents.targets;
import static dev.rowloom.testing.Documents.walk;
import static dev.rowloom.testing.Library.library;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.Resources;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;
import java.util.stream.Stream;

/** Ann has the authors 1, 3 and 4, the books 1, 3 and 4, the tags green and tall, and the desks 2 and 3. */
class ResourceScopeTest {

    private static final Variable<String, TextExpr> VIEWER = variable("viewer", STRING.optional());

    private static final Resource<Library.Author> AUTHORS = Library.AUTHORS
            .countOf("book_count", "books", SORTABLE, FILTERABLE, NORMALLY_HIDDEN)
            .queryField("motto", author -> author.bio.valueWhenNull("none"), FILTERABLE, NORMALLY_HIDDEN)
            .scope(author -> author.owner.eq(VIEWER.value()));

    private static Resources owned(Database database) {
        return library(
                database,
                AUTHORS.setOnCreate(author -> author.owner, VIEWER.value()),
                Library.BOOKS.scope(book -> book.owner.eq(VIEWER.value())),
                Library.TAGS.scope(tag -> tag.owner.eq(VIEWER.value())),
                Library.DESKS.scope(desk -> desk.owner.eq(VIEWER.value())));
    }

    /** Here a book belongs to whoever has its author, so Ann has 1, 2 and 4. */
    private static Resources byAuthor(Database database) {
        return library(
                        database,
                        AUTHORS,
                        Library.BOOKS.scope(book -> book.author().owner.eq(VIEWER.value())))
                .bind(VIEWER, "ann");
    }

    @OnEveryEngine
    void listsCountsAndSingleReads(Database database) {
        Resources library = owned(database);
        Resources ann = library.bind(VIEWER, "ann");
        assertThat(walk(request -> ann.query("books", request), "page[size]=2")).isEqualTo("1 3 | 4");
        assertThat(ids(library.bind(VIEWER, "bob").query("books", NONE))).isEqualTo("2 5");
        assertThat(ids(library.bind(VIEWER, null).query("books", NONE))).isEmpty();
        assertThat(ann.query("books", ask("page[number]=1&page[size]=1")).total())
                .hasValue(3);
        assertThat(ids(ann.query("books", ask("filter[or][0][id]=2&filter[or][1][id]=3"))))
                .isEqualTo("3");
        assertThat(shown(ann.query("authors", ask("fields[authors]=book_count&sort=-book_count&page[size]=2"))
                        .data()))
                .containsExactly("authors/1 book_count=2", "authors/4 book_count=0");
        assertProblems(() -> ann.get("books", "2", NONE), "NOT_FOUND");
    }

    @OnEveryEngine
    void includesLinkageAndRelatedObjects(Database database) {
        Resources ann = owned(database).bind(VIEWER, "ann");
        ResourceDocument books = ann.query(
                "books",
                ask("include=author.books,author.desk,tags&fields[books]=author,tags&fields[authors]=books,desk"));
        assertThat(shown(books.data()))
                .containsExactly("books/1 author:1 tags:green", "books/3 author: tags:tall", "books/4 author:1 tags:");
        assertThat(shown(books.included())).containsExactly("authors/1 books:1,4 desk:", "tags/green", "tags/tall");
        assertThat(ann.related("books", "3", "author", NONE).data()).isEmpty();
        assertThat(ids(ann.related("tags", "green", "books", NONE))).isEqualTo("1");
        assertThat(ann.related("authors", "1", "books", ask("page[number]=1&page[size]=1"))
                        .total())
                .hasValue(2);
        assertProblems(() -> ann.related("authors", "2", "books", NONE), "NOT_FOUND");
        assertProblems(() -> ann.related("books", "2", "author", NONE), "NOT_FOUND");
    }

    @OnEveryEngine
    void filtersAndSortsThroughARelationshipLearnNothingOfOtherRows(Database database) {
        Resources ann = owned(database).bind(VIEWER, "ann");
        for (String filter : List.of(
                "[author.last_name]=Birch",
                "[author]=2",
                "[tags]=wet",
                "[author.books.title]=Reed",
                "[author.motto]=none",
                "[author.book_count][lessThan]=2",
                "[author.desk]=1",
                "[not][author.last_name]=Ash")) {
            assertThat(ids(ann.query("books", ask("filter" + filter))))
                    .as(filter)
                    .isEmpty();
        }
        assertThat(ids(ann.query("books", ask("filter[author][isNull]=true")))).isEqualTo("3");
        assertThat(ids(ann.query("authors", ask("filter[books][every][title][notEquals]=Fern"))))
                .isEqualTo("1 3 4");
        String before = walk(request -> ann.query("books", request), "sort=author.full_name&page[size]=1");
        database.execute("update lib_author set first_name = 'Zzz' where id = 2");
        assertThat(walk(request -> ann.query("books", request), "sort=author.full_name&page[size]=1"))
                .isEqualTo(before);
    }

    @OnEveryEngine
    void aScopeCanGoThroughRelations(Database database) {
        Resources ann = byAuthor(database);
        assertThat(ids(ann.query("books", NONE))).isEqualTo("1 2 4");
        assertThat(shown(ann.query("tags", ask("include=books&fields[books]=")).data()))
                .containsExactly("tags/green books:1,2", "tags/tall books:", "tags/wet books:1");
        assertThat(ids(ann.query("tags", ask("filter[books.title][in]=Reed,Fern"))))
                .isEqualTo("green");
        ann.update("books", "2", empty().attribute("title", "Fir"), NONE);
        ann.delete("books", "4");
        assertThat(database.rows("select title from lib_book order by id"))
                .containsExactly("Moss", "Fir", "Reed", "Anon");

        Resources tagged = Library.on(
                database.db(),
                Library.AUTHORS.scope(author ->
                        author.books().some(book -> book.tags().some(tag -> tag.code.eq("tall")))));
        assertThat(shown(tagged.query("books", ask("fields[books]=author&page[size]=3"))
                        .data()))
                .containsExactly("books/1 author:", "books/2 author:", "books/3 author:2");
    }

    @OnEveryEngine
    void aScopeCanAskForMembershipThroughAParent(Database database) {
        Resources library = library(
                database,
                Library.BOOKS.scope(book -> book.author().books().some(other -> other.title.eq("Fern"))),
                Library.TAGS.countOf("uses", "books"),
                Resource.of("links", Library.BOOK_TAG).toOne("book", "books", Library.BookTag::book));
        assertThat(shown(library.query("links", ask("sort=-id&filter[id][in]=1,4"))
                        .data()))
                .containsExactly("links/4 book:", "links/1 book:1");
        assertThat(shown(library.query("tags", ask("include=books")).data()))
                .containsExactly("tags/green uses=2 books:1,2", "tags/tall uses=0 books:", "tags/wet uses=1 books:1");
        assertThat(shown(library.query(
                                "authors",
                                ask("include=books&fields[authors]=books&filter[books.pages][greaterThan]=150"))
                        .data()))
                .containsExactly("authors/1 books:1,2,4");
        assertThat(ids(library.related("authors", "2", "books", NONE))).isEmpty();
        library.update("books", "4", empty().attribute("title", "Vine"), NONE);
        assertThat(ids(library.related("authors", "1", "books", ask("sort=-title"))))
                .isEqualTo("4 1 2");
    }

    @OnEveryEngine
    void aSkippedScopePassesNoRow(Database database) {
        assertThat(ids(library(database, Library.BOOKS.scope(book -> book.owner.eqIfValue("")))
                        .query("books", NONE)))
                .isEmpty();
    }

    @OnEveryEngine
    void writesCannotReachOtherRows(Database database) {
        Resources ann = owned(database).bind(VIEWER, "ann");
        List<String> before = everything(database);
        assertProblems(() -> ann.update("books", "2", empty().attribute("title", "Mine"), NONE), "NOT_FOUND");
        assertProblems(() -> ann.update("books", "2", empty(), NONE), "NOT_FOUND");
        assertProblems(() -> ann.delete("books", "5"), "NOT_FOUND");
        assertProblems(() -> ann.link("books", "2", "tags", targets("tags", "tall")), "NOT_FOUND");
        assertProblems(
                () -> ann.update("books", "1", empty().toOne("author", new ResourceId("authors", "2")), NONE),
                "NOT_FOUND /data/relationships/author/data");
        assertProblems(
                () -> ann.link("books", "3", "tags", targets("tags", "green", "wet")),
                "NOT_FOUND /data/relationships/tags/data/1");
        assertProblems(
                () -> ann.link("authors", "3", "books", targets("books", "5")),
                "NOT_FOUND /data/relationships/books/data/0");
        assertProblems(
                () -> ann.link("authors", "3", "books", targets("books", "3")),
                "FORBIDDEN /data/relationships/books/data");
        assertProblems(
                () -> ann.update("authors", "1", empty().toOne("desk", new ResourceId("desks", "2")), NONE),
                "CONFLICT /data/relationships/desk/data");
        ann.unlink("books", "1", "tags", targets("tags", "wet"));
        ann.unlink("authors", "1", "books", targets("books", "2"));
        ann.update("books", "3", empty().toOne("author", null), NONE);
        ann.update("authors", "1", empty().toOne("desk", null), NONE);
        assertThat(everything(database)).isEqualTo(before);
    }

    @OnEveryEngine
    void replacingARelationshipKeepsTheTargetsThatAreOutOfScope(Database database) {
        Resources ann = owned(database).bind(VIEWER, "ann");
        ann.update("books", "1", empty().toMany("tags", targets("tags", "tall")), NONE);
        ann.update("authors", "1", empty().toMany("books", List.of()), NONE);
        assertThat(database.rows("select code from lib_book_tag where book_id = 1 order by code"))
                .containsExactly("tall", "wet");
        assertThat(database.rows("select id from lib_book where author_id = 1")).containsExactly("2");
    }

    @OnEveryEngine
    void noWriteLeavesARowOutOfScope(Database database) {
        Resources ann = byAuthor(database);
        List<String> before = everything(database);
        assertProblems(
                () -> ann.update(
                        "books", "1", empty().attribute("title", "Lost").toOne("author", null), NONE),
                "FORBIDDEN /data");
        assertProblems(
                () -> ann.unlink("authors", "1", "books", targets("books", "1")),
                "FORBIDDEN /data/relationships/books/data");
        assertProblems(() -> ann.create("books", empty().attribute("title", "Stray"), NONE), "FORBIDDEN /data");
        assertThat(everything(database)).isEqualTo(before);

        ResourceInput eve = empty().attribute("first_name", "Eve").attribute("last_name", "Elm");
        assertThat(ids(owned(database).bind(VIEWER, "bob").create("authors", eve, NONE)))
                .isEqualTo("5");
        assertThat(database.rows("select owner from lib_author where id = 5")).containsExactly("bob");
    }

    private static List<String> everything(Database database) {
        return Stream.of("author", "book", "book_tag", "desk")
                .flatMap(table -> database.rows("select * from lib_" + table + " order by id").stream())
                .toList();
    }
}
