package dev.rowloom.internal.dialect;

import dev.rowloom.dialect.Dialect;
import java.util.Map;

/**
 * A fault of an engine that Rowloom works around, with SQL that shows it and the versions where it was seen. The work-around is
 * on for every version of those engines. {@code EngineBugTest} turns each off, and fails if the fault does not show, so a
 * constant can be deleted once no supported version has it.
 */
public enum EngineBug {
    /** A subquery test in the condition of an outer join can pass for rows that fail it. */
    SEMI_JOINS_IN_ON_GO_WRONG(Map.of(Dialect.MYSQL, "9.6")),
    /** It can lose rows by pushing a join into a derived table that has a window function. */
    PUSHES_JOINS_BELOW_WINDOWS(Map.of(Dialect.MARIADB, "10.11")),
    /** {@code intersect} and {@code except} take a null for another value, if the other arm's column can hold none. */
    SET_OPERATIONS_LOSE_NULLS(Map.of(Dialect.MYSQL, "9.6")),
    /** In an outer join or a merged subquery, an {@code except} is empty if its first arm is known to have one row. */
    LOSES_EXCEPT_OF_ONE_ROW(Map.of(Dialect.MYSQL, "9.6")),
    /** It finds no plan for some lateral joins that have joins of their own and select an outer column. */
    LOSES_NESTED_LATERALS(Map.of(Dialect.POSTGRESQL, "15")),
    /** It makes a row of the equalities of an {@code exists}, and then refuses a subquery in that row. */
    TURNS_EXISTS_INTO_IN(Map.of(Dialect.MARIADB, "10.11")),
    /** {@code in} with a subquery can be wrong or crash, if its subject has a window or is a bare aggregate or subquery. */
    IN_MISREADS_ITS_SUBJECT(Map.of(Dialect.MYSQL, "9.6", Dialect.MARIADB, "10.11")),
    /** {@code count(distinct ..)} is 1 for a subquery that is null in all rows. */
    COUNTS_A_CONSTANT_NULL(Map.of(Dialect.MYSQL, "9.6")),
    /** A test for null holds of a bare {@code nullif} whose subject has a {@code nullif} of constant dates. */
    MISTAKES_NESTED_NULLIF(Map.of(Dialect.MYSQL, "9.6")),
    /** It can fail on an index lookup by the rows of a sorted subquery of {@code in}. */
    SEEKS_BADLY_BY_SORTED_SUBQUERY(Map.of(Dialect.H2, "2.5")),
    /** A condition on a computed column of an outer-joined derived table can pass where that table has no row. */
    MERGES_OUTER_JOINED_VALUES(Map.of(Dialect.MYSQL, "9.6", Dialect.MARIADB, "10.11")),
    /** It limits the sorted rows of the first table before it joins a lateral one, unless that has a condition. */
    LIMITS_BEFORE_LATERAL(Map.of(Dialect.MYSQL, "9.6")),
    /** A distinct query skips no row if all that it selects is constant, or is pinned by its conditions. */
    DISTINCT_CONSTANTS_IGNORE_OFFSET(Map.of(Dialect.MARIADB, "10.11")),
    /** It runs a subquery in the pattern for a column before any value is bound. */
    LIKE_RUNS_SUBQUERY_EARLY(Map.of(Dialect.H2, "2.5")),
    /** A derived table in a write is filled when a row first needs it, which can be after other rows have changed. */
    FILLS_DERIVED_TABLES_LATE(Map.of(Dialect.MYSQL, "9.6", Dialect.MARIADB, "10.11")),
    /** In a subquery, an outer join passes over a test of the outer query's row alone. */
    LEFT_JOIN_SKIPS_OUTER_TESTS(Map.of(Dialect.MARIADB, "10.11")),
    /** A subquery with a window function passes over tests of the outer query's row, if keys fix all its tables. */
    WINDOW_SKIPS_OUTER_TESTS(Map.of(Dialect.MARIADB, "10.11")),
    /** Where it knows that there is one row, a window function is wrong unless its expression reads it just once. */
    RECOMPUTES_WINDOW_OF_ONE_ROW(Map.of(Dialect.MYSQL, "9.6")),
    /** A subquery loses its order if it groups by a unique key and has no aggregate. */
    GROUPED_SUBQUERY_LOSES_ORDER(Map.of(Dialect.MARIADB, "10.11")),
    /** A condition that it moves into a derived table's {@code having} fails if an alias there is the name of another group key. */
    PUSHES_INTO_HAVING_BY_NAME(Map.of(Dialect.MARIADB, "10.11")),
    /** Beside {@code distinct}, {@code having} can drop groups that pass it. */
    DISTINCT_UPSETS_HAVING(Map.of(Dialect.MYSQL, "9.6")),
    /** {@code distinct} can take rows for equal that differ only in a window function. */
    DISTINCT_LOSES_WINDOWS(Map.of(Dialect.MARIADB, "10.11")),
    /** {@code exists} drops its subquery's {@code distinct} or its groups, even before an offset. */
    EXISTS_IGNORES_DISTINCT(Map.of(Dialect.MYSQL, "9.6", Dialect.MARIADB, "10.11", Dialect.SQLITE, "3.54")),
    /** A subquery that reads a WITH query can be given the result for an earlier execution's values. */
    REUSES_WITH_RESULTS(Map.of(Dialect.H2, "2.5")),
    /** The step of a recursive query is compiled as if all its rows so far were text. */
    RECURSION_IS_UNTYPED(Map.of(Dialect.H2, "2.5")),
    /** {@code intersect all} and {@code except all} can lose their repeats in a join. */
    SET_OPERATIONS_LOSE_REPEATS(Map.of(Dialect.MYSQL, "9.6")),
    /** A function of a bare whole number is given one digit too few, so that 11 is stored as 9.99 beside a fraction. */
    BOUND_DECIMAL_LOSES_A_DIGIT(Map.of(Dialect.MARIADB, "10.11")),
    /** The remainder of a negative decimal can be a negative zero, which is less than 0. */
    REMAINDER_IS_NEGATIVE_ZERO(Map.of(Dialect.MARIADB, "10.11")),
    /** It writes a filter on a derived table into that query, and loses the brackets of a bare {@code exists}. */
    EXISTS_LOSES_ITS_BRACKETS(Map.of(Dialect.H2, "2.5"));

    @SuppressWarnings("ImmutableEnumChecker") // from Map.of
    private final Map<Dialect, String> seenIn;

    EngineBug(Map<Dialect, String> seenIn) {
        this.seenIn = seenIn;
    }

    /** Returns, for each engine that has it, how the versions begin in which it was seen. */
    public Map<Dialect, String> seenIn() {
        return seenIn;
    }
}
