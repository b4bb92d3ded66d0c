package dev.rowloom.behaviour.projection;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Selectable;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.OnEveryEngine;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Mistakes that the compiler cannot see. The connection is offline, so none of them waits for a database. */
class ProjectionRefusalTest {

    record Name(String firstName, String lastName) {}

    record Ref(int id) {}

    @NullMarked
    static final class Marked {
        record Strict(String comment) {}

        record Lenient(@Nullable String comment) {}

        record Holder(Ref parent) {}

        record Box<T extends @Nullable Object>(T value) {}

        @NullUnmarked
        record Unmarked(String comment) {}

        private Marked() {}
    }

    record Explicit(@NonNull String comment) {}

    private static String sql(Selectable<?> projection) {
        return OFFLINE.selectFrom(COMPANY).select(projection).toSql().text();
    }

    private static Select<?> customers(Selectable<?> projection) {
        return OFFLINE.selectFrom(CUSTOMER).select(projection);
    }

    @Test
    void anOptionalValueCannotFeedAPrimitive() {
        assertRefused(
                () -> sql(fields().with("up", row(COMPANY.parentId).to(Ref::new))),
                "\"up.id\"",
                "primitive int",
                "asRequired()");
        assertRefused(() -> sql(row(COMPANY.parent().id).to(Ref::new)), "\"id\"", "outer join");
        assertRefused(() -> sql(row(COMPANY.id.add(COMPANY.parentId)).to(Ref::new)), "\"id\"");
        assertRefused(() -> sql(row(max(COMPANY.id)).to(Ref::new)), "\"id\"");
        assertThat(sql(row(COMPANY.parentId.valueWhenNull(0)).to(Ref::new))).contains("coalesce");
    }

    @Test
    void anOptionalValueCannotFeedWhatJSpecifyMarksNonNull() {
        assertRefused(
                () -> sql(row(COMPANY.ubicationComment).to(Marked.Strict::new)),
                "\"comment\"",
                "non-null",
                "asRequired()");
        assertRefused(() -> sql(row(COMPANY.ubicationComment).to(Explicit::new)), "\"comment\"", "non-null");
        assertRefused(() -> sql(row(COMPANY.parent().into(Ref.class)).to(Marked.Holder::new)), "\"parent\"", "absent");
        assertThat(List.of(
                        sql(row(COMPANY.ubicationComment).to(Marked.Lenient::new)),
                        sql(row(COMPANY.ubicationComment).to(Marked.Unmarked::new)),
                        sql(row(COMPANY.ubicationComment.asRequired()).to(Marked.Strict::new))))
                .containsOnly("select company.ubication_comment as comment from company");
        assertThat(sql(row(COMPANY.ubicationComment).to(Marked.Box<String>::new)))
                .contains("as value");
    }

    @Test
    void crossedColumnsAreRefused() {
        record Local(String firstName, String lastName) {}
        assertRefused(
                customers(row(CUSTOMER.lastName, CUSTOMER.firstName).to(Name::new))::toSql,
                "crossed",
                "firstName",
                "lastName");
        assertRefused(customers(row(CUSTOMER.lastName, CUSTOMER.firstName).to(Local::new))::toSql, "crossed");
        assertThat(customers(row(CUSTOMER.lastName, CUSTOMER.lastName).to(Name::new))
                        .toSql()
                        .text())
                .contains("last_name as \"firstName\"");
    }

    @Test
    void anUnknownPathIsRefusedWithTheChoices() {
        var people = customers(fields().with("id", CUSTOMER.id)
                        .with("name", row(CUSTOMER.firstName, CUSTOMER.lastName).to(Name::new)))
                .named("people");
        assertRefused(
                people.orderBy("name.fristName")::toSql,
                "\"people\"",
                "name.fristName",
                "id, name.firstName, name.lastName");
        assertRefused(people.orderBy("name")::toSql, "no such field");
    }

    @Test
    void onlyAConstructorThatGetsTheValuesAsTheyAreGivesNames() {
        record Local(String firstName, String lastName) {}
        record Mixed<T>(long big, int small, double real, T any, String fifth, int sixth) {}
        var names = row(CUSTOMER.firstName, CUSTOMER.lastName);
        assertThat(customers(names.to(Local::new)).orderBy("lastName").toSql().text())
                .endsWith("order by \"lastName\"");
        var mixed = row(CUSTOMER.id, CUSTOMER.id, param(1.5), CUSTOMER.birthday, CUSTOMER.lastName, CUSTOMER.companyId)
                .to(Mixed<LocalDate>::new);
        assertThat(customers(mixed).orderBy("sixth").toSql().text()).endsWith("order by sixth");

        assertRefused(
                customers(names.to((first, last) -> new Local(last, first))).orderBy("lastName")::toSql,
                "no such field",
                "Name::new");
        assertRefused(
                customers(names.to((first, last) -> new Local(first.trim(), last)))
                        .orderBy("lastName")::toSql,
                "no such field");
        assertRefused(
                customers(names.to((first, last) -> new Name(last, first))).orderBy("lastName")::toSql,
                "no such field");
    }

    @OnEveryEngine(Dialect.H2)
    void aLambdaThatForwardsIsSearchedLikeAReference(QueryConnection db) {
        record Local(String firstName, String lastName) {}
        var names = row(CUSTOMER.firstName, CUSTOMER.lastName);
        SearchRequest request =
                SearchRequest.fromValues(Map.of("sort", "lastName desc", "fields", List.of("firstName")));
        var expected = db.selectFrom(CUSTOMER)
                .select(names.to(Name::new))
                .executeSearch(request)
                .items();

        assertThat(expected).hasSizeGreaterThan(1);
        for (var forwarding : List.of(
                names.to((first, last) -> new Local(first, last)), names.to((first, last) -> new Name(first, last)))) {
            assertThat(db.selectFrom(CUSTOMER)
                            .select(forwarding)
                            .executeSearch(request)
                            .items())
                    .isEqualTo(expected);
        }
    }

    @OnEveryEngine(Dialect.H2)
    void anyFunctionCanBuildTheObjectEvenIfWhatItCapturesIsNotSerializable(QueryConnection db) {
        Optional<String> separator = Optional.of("/");
        var joined =
                row(CUSTOMER.firstName, CUSTOMER.lastName).to((first, last) -> first + separator.orElseThrow() + last);
        assertThat(db.selectFrom(CUSTOMER)
                        .where(CUSTOMER.id.eq(12))
                        .select(joined)
                        .executeSelectOne())
                .isEqualTo("Zoe/Lee");
    }
}
