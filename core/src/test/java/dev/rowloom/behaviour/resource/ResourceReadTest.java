package dev.rowloom.behaviour.resource;

import static dev.rowloom.resource.FieldOption.NOT_FILTERABLE;
import static dev.rowloom.resource.FieldOption.NOT_SORTABLE;
import static dev.rowloom.resource.ResourceRequest.NONE;
import static dev.rowloom.testing.Documents.ask;
import static dev.rowloom.testing.Documents.assertProblems;
import static dev.rowloom.testing.Documents.ids;
import static dev.rowloom.testing.Documents.recording;
import static dev.rowloom.testing.Documents.shown;
import static dev.rowloom.testing.Documents.walk;
import static dev.rowloom.testing.Library.library;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Refusals;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Includes, fieldsets, filters, sorts and pages of resources. */
class ResourceReadTest {

    @OnEveryEngine
    void anIncludeHoldsThoughAFieldsetLeavesItsRelationshipOut(Database database) {
        ResourceDocument book = library(database)
                .get("books", "3", ask("include=author,tags&fields[books]=title&fields[authors]=last_name"));
        assertThat(shown(book.data())).containsExactly("books/3 title=Reed");
        assertThat(shown(book.included())).containsExactly("authors/2 last_name=Birch", "tags/tall");
    }

    @OnEveryEngine
    void eachObjectComesOnceWithAllTheLinkageThatAnyPathGivesIt(Database database) {
        ResourceDocument book = library(database)
                .get(
                        "books",
                        "1",
                        ask(
                                "include=author.books.tags,tags.books.author&fields[books]=author,tags&fields[authors]=books"));
        assertThat(shown(book.data())).containsExactly("books/1 author:1 tags:green,wet");
        assertThat(shown(book.included()))
                .containsExactly(
                        "authors/1 books:1,2,4",
                        "books/2 author:1 tags:green",
                        "books/4 author:1 tags:",
                        "tags/green books:1,2",
                        "tags/wet books:1");
    }

    @OnEveryEngine
    void anIncludeIsLimitedForEachParentAndItsRestFollowsOnTheNextPage(Database database) {
        Resources library =
                library(database, Library.AUTHORS.includeLimit("books", 2), Library.BOOKS.defaultSort("title"));
        ResourceDocument authors = library.query("authors", ask("include=books&fields[authors]=books&fields[books]="));
        assertThat(shown(authors.data()))
                .containsExactly("authors/1 books:2,4+", "authors/2 books:3", "authors/3 books:", "authors/4 books:");
        assertThat(shown(authors.included())).containsExactly("books/2", "books/4", "books/3");
        assertThat(ids(library.related("authors", "1", "books", ask("page[size]=2&page[number]=2"))))
                .isEqualTo("1");
    }

    @OnEveryEngine
    void aRelationsOwnOrderAndLimitHoldEverywhere(Database database) {
        Resources library = library(
                database,
                Library.AUTHORS
                        .toMany(
                                "top-two",
                                "books",
                                author -> author.books()
                                        .orderBy(book -> book.pages.desc().nullsLast())
                                        .limit(2))
                        .countOf("top-count", "top-two"));
        assertThat(shown(library.get("authors", "1", ask("include=top-two&fields[authors]=top-two,top-count"))
                        .data()))
                .containsExactly("authors/1 top-count=2 top-two:2,1");
        assertThat(walk(request -> library.related("authors", "1", "top-two", request), "page[size]=1"))
                .isEqualTo("2 | 1");
        assertThat(ids(library.related("authors", "1", "top-two", ask("filter[title][in]=Ivy,Moss"))))
                .isEqualTo("1");
        assertThat(ids(library.query("authors", ask("filter[top-two.title][in]=Ivy,Reed"))))
                .isEqualTo("2");
    }

    @OnEveryEngine
    void theNumberOfStatementsDoesNotDependOnTheRows(Database database) {
        Library.fill(database);
        List<String> sql = new ArrayList<>();
        Resources library = Library.on(recording(database, sql));
        ResourceRequest request = ask("include=books.tags,desk&page[size]=500");
        assertThat(library.query("authors", request).included()).hasSize(9);
        assertThat(sql).hasSize(4);
        database.execute(
                "insert into lib_author (first_name, last_name) values "
                        + String.join(",", Collections.nCopies(300, "('A', 'B')")),
                "insert into lib_book (author_id, title) select id, cast(id as char(9)) from lib_author where id > 4");
        sql.clear();
        assertThat(library.query("authors", request).included()).hasSize(309);
        assertThat(sql).hasSize(4);
    }

    @OnEveryEngine
    void linkageComesFromTheForeignKeyWithNoJoin(Database database) {
        Library.fill(database);
        List<String> sql = new ArrayList<>();
        assertThat(shown(Library.on(recording(database, sql))
                        .query("books", ask("fields[books]=author&filter[id][in]=3,5"))
                        .data()))
                .containsExactly("books/3 author:2", "books/5 author:");
        assertThat(sql).singleElement().asString().doesNotContain("join");
    }

    @OnEveryEngine
    void relatedObjectsAreFilteredSortedAndPaged(Database database) {
        Resources library = library(database);
        assertThat(walk(request -> library.related("authors", "1", "books", request), "sort=title&page[size]=2"))
                .isEqualTo("2 4 | 1");
        assertThat(walk(
                        request -> library.related("tags", "green", "books", request),
                        "sort=author.full_name,-id&page[size]=1"))
                .isEqualTo("2 | 1");
        assertThat(library.related(
                                "authors", "1", "books", ask("filter[pages][isNull]=false&page[number]=1&page[size]=1"))
                        .total())
                .hasValue(2);
        assertThat(ids(library.related("books", "3", "author", NONE))).isEqualTo("2");
        assertThat(ids(library.related("authors", "3", "desk", NONE))).isEqualTo("3");
        assertThat(library.related("books", "5", "author", ask("include=books")).data())
                .isEmpty();
        assertThat(library.related("authors", "3", "books", NONE).data()).isEmpty();
        assertProblems(() -> library.related("authors", "9", "books", NONE), "NOT_FOUND");
        assertProblems(() -> library.related("books", "9", "author", NONE), "NOT_FOUND");
        assertProblems(() -> library.related("books", "1", "title", NONE), "NOT_FOUND");
    }

    @OnEveryEngine
    void anIdHasOneSpelling(Database database) {
        Resources library = library(database);
        for (String id : List.of("01", "1.0", "+1", "1 ", "", "x", "1e0", "99999999999", "\0")) {
            assertProblems(() -> library.get("books", id, NONE), "NOT_FOUND");
        }
        for (String id : List.of("GREEN", "green ", "\0")) {
            assertProblems(() -> library.get("tags", id, NONE), "NOT_FOUND");
            assertProblems(() -> library.related("tags", id, "books", NONE), "NOT_FOUND");
        }
        assertProblems(() -> library.query("shelves", NONE), "NOT_FOUND");
    }

    @OnEveryEngine
    void filtersInBrackets(Database database) {
        Resources library = library(database);
        Map<String, String> expected = new LinkedHashMap<>();
        expected.put("filter[title]=Moss", "1");
        expected.put("filter[title][containsInsensitive]=E&filter[pages][greaterThan]=200", "2");
        expected.put("filter[pages][between]=100,200", "1 3");
        expected.put("filter[pages][between][1]=200&filter[pages][between][0]=100", "1 3");
        expected.put("filter[id][in]=1,2&filter[id][in]=5", "1 2 5");
        expected.put("filter[title][in][]=Moss,Fern&filter[title][in][]=Ivy", "4");
        expected.put("filter[id][in]=", "");
        expected.put("filter[id][inIfValue]=&filter[pages][equalsIfValue]=", "1 2 3 4 5");
        expected.put("filter[author.last_name][equals]=Birch", "3");
        expected.put("filter[author][last_name]=Birch", "3");
        expected.put("filter[author]=1", "1 2 4");
        expected.put("filter[author][isNull]=true", "5");
        expected.put("filter[tags][in]=wet,tall", "1 3");
        expected.put("filter[tags][none][id][isNotNull]=true", "4 5");
        expected.put("filter[tags][every][id]=green", "2 4 5");
        expected.put("filter[author.books.title]=Fern&filter[author.books.pages]=300", "1 2 4");
        expected.put("filter[author.books.title]=Fern&filter[author.books.pages]=100", "");
        expected.put("filter[or][0][title]=Ivy&filter[or][7][pages][lessThan]=100", "4 5");
        expected.put(
                "filter[not][title][startsWith]=M&filter={\"tags\": {\"some\": {\"id\": {\"equals\": \"green\"}}}}",
                "2");
        expected.put("filter[title][contains]=%", "");
        expected.forEach((filter, ids) ->
                assertThat(ids(library.query("books", ask(filter)))).as(filter).isEqualTo(ids));
    }

    @OnEveryEngine
    void numberedPagesHaveATotalUnderTheSameFilter(Database database) {
        Resources library = library(database, Library.BOOKS.pageSize(2, 20));
        assertThat(walk(request -> library.query("books", request), "page[number]=1&sort=-title"))
                .isEqualTo("3 1 | 4 2 | 5");
        ResourceDocument beyond = library.query("books", ask("page[number]=9&filter[tags.id][notEquals]=x"));
        assertThat(beyond.data()).isEmpty();
        assertThat(beyond.total()).hasValue(3);
        assertThat(beyond.next()).isEmpty();
        assertThat(ids(library.query("books", beyond.previous().orElseThrow()))).isEqualTo("3");
        assertThat(library.query("books", NONE).total()).isEmpty();
    }

    @OnEveryEngine
    void aCursorStillDividesTheListAfterItsRowIsGone(Database database) {
        Resources library = library(database);
        ResourceRequest next =
                library.query("books", ask("sort=title&page[size]=2")).next().orElseThrow();
        library.delete("books", "2");
        assertThat(ids(library.query("books", next))).isEqualTo("4 1");
    }

    @OnEveryEngine
    void aHiddenFieldIsNeverReturnedAndPagesOnlyUnderASecret(Database database) {
        assertThat(shown(library(database)
                        .get("authors", "1", ask("fields[authors]=bio,id"))
                        .data()))
                .containsExactly("authors/1 bio=Poet");
        Resource<?> byPin = Library.AUTHORS.defaultSort("-pin");
        assertRefused(() -> Library.on(database.db(), byPin), "hidden field \"pin\"", "rowloom.cursor.secret");
        Resources secret =
                Library.on(database.builder().cursorSecret("0123456789abcdef").build(), byPin);
        assertThat(walk(request -> secret.query("authors", request), "page[size]=3"))
                .isEqualTo("1 3 4 | 2");
        Resources indirect = Library.on(
                database.db(),
                Library.TAGS.toMany(
                        "authors",
                        "authors",
                        tag -> tag.books().chainToOne(Library.Book::author).orderBy(author -> author.pin.asc())));
        assertThat(indirect.related("tags", "green", "authors", NONE).total())
                .as("paged by number")
                .hasValue(1);
    }

    @OnEveryEngine
    void aCursorShowsNoColumnThatIsNotAField(Database database) {
        Resources library = library(
                database,
                Resource.of("books", Library.BOOK, book -> book.title).toMany("tags", "tags", Library.Book::tags),
                Library.AUTHORS.toMany(
                        "by-owner", "books", author -> author.books().orderBy(book -> book.owner.desc())));
        Function<ResourceRequest, ResourceDocument> byOwner =
                request -> library.related("authors", "1", "by-owner", request);
        assertThat(walk(byOwner, "page[size]=2")).isEqualTo("Fern Moss | Ivy");
        assertThat(byOwner.apply(ask("page[size]=2")).next().orElseThrow().parameters())
                .containsOnlyKeys("page[size]", "page[number]");
        assertInvalid(() -> byOwner.apply(ask("page[after]=x")), "page[after]", "no cursors");

        database.execute("insert into lib_book (id, title) values (987654, 'A')");
        String cursor = library.query("books", ask("page[size]=1"))
                .next()
                .orElseThrow()
                .parameters()
                .get("page[after]")
                .get(0);
        assertThat(new String(Base64.getUrlDecoder().decode(cursor), StandardCharsets.ISO_8859_1))
                .doesNotContain("987654");
    }

    @OnEveryEngine
    void nullsSortLowestOnEveryEngine(Database database) {
        Resources library =
                library(database, Library.AUTHORS.includeLimit("books", 1), Library.BOOKS.defaultSort("pages"));
        assertThat(walk(request -> library.query("books", request), "page[size]=2"))
                .isEqualTo("4 5 | 1 3 | 2");
        assertThat(walk(request -> library.query("books", request), "sort=-author.last_name&page[size]=2"))
                .isEqualTo("3 4 | 2 1 | 5");
        assertThat(shown(library.get("authors", "1", ask("include=books&fields[authors]=books"))
                        .data()))
                .containsExactly("authors/1 books:4+");
    }

    @OnEveryEngine
    void includesStopAtTheLimitOnRows(Database database) {
        Library.fill(database);
        Resources library = Library.on(database.builder()
                .limits(RequestLimits.DEFAULTS.with(Limit.MAX_ROWS, 6))
                .build());
        assertThat(library.query("authors", ask("include=desk")).included()).hasSize(2);
        assertInvalid(() -> library.query("authors", ask("include=books")), "include", "limit of 6 rows");
    }

    /** The connection is offline, so each is refused before any SQL. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            include=publisher                     | include                | Use one of: author, tags
            include=author.                       | include                | no authors relationship
            include=author.books.author.books.author.books | include       | limit of 5 levels
            Include=author                        | Include                | only in case
            page=2                                | page                   | page[number]
            page[limit]=2                         | page[limit]            | page[size]
            fields=title                          | fields                 | fields[type]
            fields[shelves]=a                     | fields[shelves]        | authors, books
            fields[books]=title,                  | fields[books]          | no field
            fields[authors]=pin                   | fields[authors]        | no field
            fields[books]=owner                   | fields[books]          | no field
            sort=owner                            | sort                   | id, title, pages, author.<field>
            sort=author.pin                       | sort                   | author.first_name
            sort=author                           | sort                   | author.<field>
            sort=tags.id                          | sort                   | no sortable field
            sort=title,-title                     | sort                   | repeated
            sort=title desc                       | sort                   | no sortable field
            sort=-                                | sort                   | no sortable field
            sort=fixed                            | sort                   | no sortable field
            sort=editor.id                        | sort                   | no sortable field
            filter[fixed]=a                       | filter[fixed]          | no filterable field
            filter[editor]=1                      | filter[editor]         | no filterable field
            filter[title]=a&filter[author.pin]=1  | filter[author.pin]     | no filterable field
            filter[id]=1&filter[pages][equals]=x  | filter[pages][equals]  | number
            filter[title][has]=a                  | filter[title][has]     | no operator
            filter[title][like]=a                 | filter[title][like]    | turned off
            filter[shelf][name][equals]=a         | filter[shelf][name][equals] | no filterable field
            filter[tags][isNull]=true             | filter[tags][isNull]   | no filterable field
            filter[title]=a&filter[title]=b       | filter[title]          | twice
            filter[title]=a&filter[title][equals]=b | filter[title][equals] | twice
            filter[id][in]=1&filter[id][in][0]=2  | filter[id][in][0]      | twice
            filter[id][in]=1,,2                   | filter[id][in]         | number
            filter[title][equals][0]=a            | filter[title][equals][0] | as in
            filter[or][title]=a                   | filter[or][title]      | as in
            filter[title=a                        | filter[title           | as in
            filter[]=a                            | filter[]               | no filterable field
            filter=Moss                           | filter                 | not valid JSON
            filter={"title": {"is": 1}}           | filter                 | At title.is
            filter[author.books.author.books.author.books.id]=1 | filter[author.books.author.books.author.books.id] | 5 levels
            page[size]=0                          | page[size]             | from 1
            page[size]=+5                         | page[size]             | digits only
            page[size]=1001                       | page[size]             | limit of 1000
            page[size]=99999999999999999999       | page[size]             | limit of 1000
            page[size]=1&page[size]=2             | page[size]             | twice
            page[number]=5002                     | page[number]           | limit of 100000
            page[number]=1&page[after]=x          | page[number]           | only one
            page[after]=x&page[before]=y          | page[before]           | only one
            page[after]=                          | page[after]            | empty
            page[before]=nonsense                 | page[before]           | not a cursor
            """)
    void badParametersAreNamed(String query, String parameter, String phrase) {
        Resources library = Library.on(
                Refusals.OFFLINE,
                Library.BOOKS
                        .attribute("fixed", book -> book.authorId, NOT_SORTABLE, NOT_FILTERABLE)
                        .toOne("editor", "authors", Library.Book::author, NOT_SORTABLE, NOT_FILTERABLE));
        assertInvalid(() -> library.query("books", ask(query)), parameter, phrase);
    }

    @Test
    void oneObjectTakesNoParametersOfAList() {
        Resources library = Library.on(Refusals.OFFLINE);
        assertInvalid(() -> library.get("books", "1", ask("sort=title")), "sort", "Only a list");
        assertInvalid(() -> library.related("books", "1", "author", ask("filter[id]=1")), "filter[id]", "Only a list");
    }

    @Test
    void thePathsOfARequestAreLimited() {
        Resources library = Library.on(QueryConnection.builder(Dialect.H2)
                .limits(RequestLimits.DEFAULTS.with(Limit.MAX_INCLUDE_PATHS, 2))
                .build());
        assertInvalid(() -> library.query("books", ask("include=author.desk,tags")), "include", "limit of 2 paths");
        assertInvalid(
                () -> library.query("books", ask("filter[tags]=a&sort=author.desk.id")),
                "sort",
                "limit of 2 relationships");
    }
}
