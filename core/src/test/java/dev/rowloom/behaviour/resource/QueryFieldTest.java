package dev.rowloom.behaviour.resource;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.resource.FieldOption.FILTERABLE;
import static dev.rowloom.resource.FieldOption.NORMALLY_HIDDEN;
import static dev.rowloom.resource.FieldOption.SORTABLE;
import static dev.rowloom.resource.ResourceRequest.NONE;
import static dev.rowloom.testing.Documents.ask;
import static dev.rowloom.testing.Documents.ids;
import static dev.rowloom.testing.Documents.recording;
import static dev.rowloom.testing.Documents.shown;
import static dev.rowloom.testing.Documents.walk;
import static dev.rowloom.testing.Library.library;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.OnEveryEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** Fields that SQL computes, beside those that Java does. */
class QueryFieldTest {

    @OnEveryEngine
    void itIsReturnedByDefaultFromGetAndQuery(Database database) {
        Resources library = library(database);
        String zoe = "authors/1 first_name=Zoe last_name=Ash full_name=Zoe Ash initials=ZA desk:1";
        assertThat(shown(library.get("authors", "1", NONE).data())).containsExactly(zoe);
        assertThat(shown(library.query("authors", NONE).data())).hasSize(4).startsWith(zoe);
    }

    @OnEveryEngine
    void aFieldsetNarrowsWhatIsSelected(Database database) {
        Library.fill(database);
        List<String> sql = new ArrayList<>();
        Resources library = Library.on(recording(database, sql));
        assertThat(shown(library.get("authors", "1", ask("fields[authors]=first_name,full_name"))
                        .data()))
                .containsExactly("authors/1 first_name=Zoe full_name=Zoe Ash");
        assertThat(shown(library.get("authors", "1", ask("fields[authors]=first_name"))
                        .data()))
                .containsExactly("authors/1 first_name=Zoe");
        assertThat(sql.get(0)).contains("last_name");
        assertThat(sql.get(1)).doesNotContain("last_name", "lib_desk");
    }

    @OnEveryEngine
    void itSortsAndPagesWithTheIdBreakingTiesEvenWhenItIsNotReturned(Database database) {
        Resources library = library(database);
        Function<ResourceRequest, ResourceDocument> authors = request -> library.query("authors", request);
        assertThat(walk(authors, "sort=full_name&page[size]=1")).isEqualTo("2 | 4 | 3 | 1");
        assertThat(walk(authors, "sort=-full_name&page[size]=1&fields[authors]="))
                .isEqualTo("1 | 3 | 4 | 2");
        assertThat(walk(authors, "sort=-full_name&page[size]=3&page[number]=1")).isEqualTo("1 3 4 | 2");
        assertThat(shown(authors.apply(ask("sort=full_name&page[size]=1&fields[authors]=first_name"))
                        .data()))
                .containsExactly("authors/2 first_name=Al");
    }

    @OnEveryEngine
    void itCanBeTheDefaultSort(Database database) {
        Resources library = library(database, Library.AUTHORS.defaultSort("full_name"));
        assertThat(walk(request -> library.query("authors", request), "page[size]=3"))
                .isEqualTo("2 4 3 | 1");
        assertThat(ids(library.query("authors", ask("sort=-id")))).isEqualTo("4 3 2 1");
    }

    @OnEveryEngine
    void itIsOnIncludedResources(Database database) {
        Resources library = library(database, Library.BOOKS.queryField("loud", book -> book.title.concat("!")));
        ResourceDocument book =
                library.get("books", "1", ask("include=author&fields[books]=title&fields[authors]=full_name"));
        assertThat(shown(book.data())).containsExactly("books/1 title=Moss");
        assertThat(shown(book.included())).containsExactly("authors/1 full_name=Zoe Ash");
        assertThat(shown(library.get("authors", "2", ask("include=books")).included()))
                .containsExactly("books/3 title=Reed pages=200 loud=Reed! author:2");
    }

    @OnEveryEngine
    void writesIgnoreItWhateverItsValue(Database database) {
        Resources library = library(database);
        ResourceInput input = ResourceInput.empty()
                .attribute("first_name", "Eve")
                .attribute("full_name", List.of(7))
                .attribute("initials", null);
        assertThat(library.update("authors", "1", input, NONE).data().get(0).attributes())
                .containsEntry("full_name", "Eve Ash")
                .containsEntry("initials", "EA");
        assertThat(library.create("authors", input.attribute("last_name", "Elm"), NONE)
                        .data()
                        .get(0)
                        .attributes())
                .containsEntry("full_name", "Eve Elm");
    }

    @OnEveryEngine
    void itIsNeitherSortableNorFilterableUnlessDeclaredSo(Database database) {
        Resources library = library(
                database,
                Library.AUTHORS.queryField(
                        "key", author -> author.lastName.concat("-").concat(author.firstName), FILTERABLE));
        assertInvalid(
                () -> library.query("authors", ask("filter[full_name]=Zoe Ash")),
                "filter[full_name]",
                "no filterable field");
        assertInvalid(() -> library.query("authors", ask("sort=key")), "sort", "no sortable field", "full_name");
        assertThat(ids(library.query("authors", ask("filter[key][startsWith]=Birch-"))))
                .isEqualTo("2 4");
    }

    @OnEveryEngine
    void itCanBeAFragmentAReferenceOrASubquery(Database database) {
        Library.Book other = Library.BOOK.as("other");
        Resources library = library(
                database,
                Library.BOOKS
                        .queryField(
                                "double",
                                book -> fragmentWithType(INT).sql("coalesce({0}, 0) * {1}", book.pages, param(2)),
                                SORTABLE)
                        .queryField("by", book -> book.author().lastName, SORTABLE)
                        .queryField(
                                "longer",
                                book -> subSelectFrom(other)
                                        .where(other.pages.gt(book.pages))
                                        .select(countAll())
                                        .asValue(),
                                SORTABLE));
        assertThat(shown(library.get("books", "3", ask("fields[books]=double,by,longer"))
                        .data()))
                .containsExactly("books/3 double=400 by=Birch longer=1");
        assertThat(shown(library.get("authors", "2", ask("include=books&fields[books]=double,by,longer"))
                        .included()))
                .containsExactly("books/3 double=400 by=Birch longer=1");
        Function<ResourceRequest, ResourceDocument> books = request -> library.query("books", request);
        assertThat(walk(books, "sort=-double&page[size]=2")).isEqualTo("2 3 | 1 5 | 4");
        assertThat(walk(books, "sort=longer&page[size]=2")).isEqualTo("2 4 | 3 1 | 5");
        assertThat(walk(books, "sort=-by&page[size]=1&filter[author][isNotNull]=true"))
                .isEqualTo("3 | 4 | 2 | 1");
    }

    @OnEveryEngine
    void itCanUseTheViewerAndIsMadeForEachQuery(Database database) {
        Variable<String, TextExpr> viewer = variable("viewer", STRING);
        AtomicInteger bonus = new AtomicInteger();
        Resources library = library(
                database,
                Library.BOOKS
                        .queryField("mine", book -> book.owner.eq(viewer.value()), SORTABLE, FILTERABLE)
                        .queryField("score", book -> book.pages.add(bonus.get())));
        Resources bob = library.bind(viewer, "bob");
        assertThat(walk(request -> bob.query("books", request), "sort=-mine&page[size]=2"))
                .isEqualTo("5 2 | 4 3 | 1");
        assertThat(ids(library.bind(viewer, "ann").query("books", ask("filter[mine]=true"))))
                .isEqualTo("1 3 4");
        bonus.set(5);
        assertThat(shown(bob.get("authors", "1", ask("include=books&fields[books]=mine,score"))
                        .included()))
                .containsExactly(
                        "books/1 mine=false score=105", "books/2 mine=true score=305", "books/4 mine=false score=null");
        assertRefused(() -> library.query("books", NONE), "\"viewer\" has no value");
    }

    @OnEveryEngine
    void aCursorBelongsToItsFieldThoughAnotherDiffersOnlyInAValue(Database database) {
        Resources library = library(
                database,
                Library.BOOKS
                        .queryField("even", book -> book.id.modulo(2), SORTABLE)
                        .queryField("third", book -> book.id.modulo(3), SORTABLE));
        ResourceRequest next =
                library.query("books", ask("sort=even&page[size]=1")).next().orElseThrow();
        assertThat(ids(library.query("books", next))).isEqualTo("4");
        assertInvalid(() -> library.query("books", next.with("sort", "third")), "page[after]", "sort");
    }

    @OnEveryEngine
    void aComputedFieldRunsOnlyWhenReturnedAndDoesNotShowWhatItNeeds(Database database) {
        AtomicInteger runs = new AtomicInteger();
        Resources library = library(
                database,
                Library.AUTHORS
                        .computed(
                                "pin_hint",
                                String.class,
                                author -> author.pin.map(pin -> pin.charAt(0) + "*".repeat(runs.incrementAndGet())),
                                NORMALLY_HIDDEN)
                        .computed(
                                "titles",
                                List.class,
                                author -> author.books().list(book -> book.title),
                                NORMALLY_HIDDEN)
                        .computed(
                                "broken",
                                Integer.class,
                                author -> author.firstName.map(Integer::valueOf),
                                NORMALLY_HIDDEN));
        library.query("authors", NONE);
        assertThat(runs).hasValue(0);
        assertThat(shown(library.get("books", "1", ask("include=author&fields[authors]=pin_hint,titles"))
                        .included()))
                .containsExactly("authors/1 pin_hint=4* titles=[Moss, Fern, Ivy]");
        assertInvalid(() -> library.query("authors", ask("sort=initials")), "sort", "no sortable field");
        assertInvalid(
                () -> library.query("authors", ask("filter[initials]=ZA")), "filter[initials]", "no filterable field");
        assertThatThrownBy(() -> library.query("authors", ask("fields[authors]=broken")))
                .hasStackTraceContaining("NumberFormatException");
    }
}
