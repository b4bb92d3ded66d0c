package dev.rowloom.tour;

import static dev.rowloom.Dsl.*;
import static dev.rowloom.Dsl.arg;
import static dev.rowloom.Dsl.buildFragmentWithArgs;
import static dev.rowloom.Dsl.buildFragmentWithArgsIfValue;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.valueArg;
import static dev.rowloom.expr.SqlTypes.*;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.tour.Tables.*;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.CUSTOMER;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.*;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.fragment.*;
import dev.rowloom.fragment.Fragment2;
import dev.rowloom.fragment.RawFragment;
import dev.rowloom.statement.*;
import dev.rowloom.statement.Delete;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.Update;
import dev.rowloom.table.*;
import dev.rowloom.table.Table;
import java.time.LocalDate;
import java.time.LocalDateTime;

/** SQL fragments and query customization. A template names its parts {0}, {1}, ... */
public final class Fragments {

    public record Label(String idAsString, String name) {}

    public static Select<Label> inline(QueryConnection db) {
        return db.selectFrom(CUSTOMER)
                .where(fragmentWithType(BOOLEAN).sql("!!{0} = !!{1}", CUSTOMER.id, param(10)))
                .select(row(
                                fragmentWithType(STRING).sql("{0}::varchar", CUSTOMER.id),
                                CUSTOMER.firstName.concat(" ").concat(CUSTOMER.lastName))
                        .to(Label::new));
    }

    /** arg takes an expression (a value goes in as param(..)); valueArg takes the Java value itself. */
    public static final Fragment2<Expr<Integer>, Expr<Integer>, NumberExpr<Integer>> SHIFT_LEFT = buildFragmentWithArgs(
                    arg(INT), arg(INT))
            .as((left, right) ->
                    fragmentWithType(INT).on(Dialect.H2, "lshift({0}, {1})").sql("{0} << {1}", left, right));

    public record Shifted(int id, String name, Integer idMultiplyBy2) {}

    public static Select<Shifted> reusable(QueryConnection db) {
        return db.selectFrom(COMPANY)
                .where(COMPANY.id.multiply(2).eq(SHIFT_LEFT.apply(COMPANY.id, param(1))))
                .select(row(COMPANY.id, COMPANY.name, SHIFT_LEFT.apply(COMPANY.id, param(1)))
                        .to(Shifted::new));
    }

    public static final Fragment2<Expr<Integer>, Integer, Condition> PLUS_ONE_EQUALS_IF_VALUE =
            buildFragmentWithArgsIfValue(arg(INT), valueArg(INT.optional()))
                    .as((left, right) -> fragmentWithType(BOOLEAN).sql("{0} + 1 = {1}", left, right));

    public record CompanyRef(int id, String name) {}

    public static Select<CompanyRef> conditional(QueryConnection db) {
        return db.selectFrom(COMPANY)
                .where(PLUS_ONE_EQUALS_IF_VALUE
                        .apply(COMPANY.id, null)
                        .or(PLUS_ONE_EQUALS_IF_VALUE.apply(COMPANY.id, 2)))
                .select(row(COMPANY.id, COMPANY.name).to(CompanyRef::new));
    }

    /** The result is optional only when an argument of this call is. */
    public static final Fragment2<Expr<Integer>, Expr<Integer>, NumberExpr<Integer>> MAYBE_SHIFT_LEFT =
            buildFragmentWithMaybeOptionalArgs(arg(INT.optional()), arg(INT.optional()))
                    .as((left, right) -> fragmentWithType(INT.optional())
                            .on(Dialect.H2, "lshift({0}, {1})")
                            .sql("{0} << {1}", left, right));

    public static Select<Shifted> nullable(QueryConnection db) {
        var shifted = MAYBE_SHIFT_LEFT.apply(COMPANY.id, param(null, INT.optional()));
        return db.selectFrom(COMPANY)
                .where(COMPANY.id.multiply(2).eq(shifted))
                .select(row(COMPANY.id, COMPANY.name, shifted).to(Shifted::new));
    }

    /** A reusable customization is a plain generic method over Table.customize. */
    public static <T extends Table<T>> T forSystemTimeBetween(T source, LocalDateTime from, LocalDateTime to) {
        return source.customize((table, alias) ->
                rawFragment("{0} for system_time between {1} and {2} {3}", table, param(from), param(to), alias));
    }

    public record Person(int id, String firstName, String lastName, LocalDate birthday) {}

    public static Select<Person> tableCustomization(QueryConnection db) {
        var in2019 =
                forSystemTimeBetween(CUSTOMER, LocalDateTime.of(2019, 1, 1, 0, 0), LocalDateTime.of(2020, 1, 1, 0, 0));
        return db.selectFrom(in2019).where(in2019.id.eq(10)).select(in2019.into(Person.class));
    }

    private static final RawFragment HINTS = rawFragment("/*+ some hints */");

    public static Select<Person> customizedSelect(QueryConnection db) {
        return db.selectFrom(CUSTOMER)
                .where(CUSTOMER.id.eq(10))
                .select(CUSTOMER.into(Person.class))
                .customizeQuery(query -> query.afterSelectKeyword(HINTS)
                        .afterQuery(rawFragment("for update"))
                        .queryExecutionName("customer.lock")
                        .queryExecutionMetadata("team", "billing"));
    }

    public static Insert customizedInsert(QueryConnection db) {
        return db.insertInto(CUSTOMER)
                .set(CUSTOMER.firstName, "John")
                .set(CUSTOMER.lastName, "Smith")
                .set(CUSTOMER.companyId, 1)
                .customizeQuery(query ->
                        query.afterInsertKeyword(HINTS).afterQuery(rawFragment("log errors reject limit unlimited")));
    }

    public static Update customizedUpdate(QueryConnection db) {
        return db.update(CUSTOMER)
                .set(CUSTOMER.firstName, "John")
                .set(CUSTOMER.lastName, "Smith")
                .where(CUSTOMER.id.eq(10))
                .customizeQuery(query -> query.afterUpdateKeyword(HINTS).afterQuery(rawFragment("keep plan")));
    }

    public static Delete customizedDelete(QueryConnection db) {
        return db.deleteFrom(CUSTOMER)
                .where(CUSTOMER.id.eq(10))
                .customizeQuery(query -> query.afterDeleteKeyword(HINTS).afterQuery(rawFragment("keep plan")));
    }

    private Fragments() {}
}
