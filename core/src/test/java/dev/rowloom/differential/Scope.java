package dev.rowloom.differential;

import dev.rowloom.differential.Model.Domain;
import dev.rowloom.differential.Model.Output;
import dev.rowloom.differential.Model.Query;
import dev.rowloom.differential.Model.Term;
import dev.rowloom.differential.Model.Whole;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a generated term may use.
 *
 * @param tables the sources that are tables, the nearest first
 * @param columns the columns of subqueries
 * @param summaries keys, aggregates and window functions, which no nested query sees
 * @param rows the whole rows of subqueries
 * @param depth the levels that may still nest
 */
record Scope(List<Integer> tables, List<Output> columns, List<Output> summaries, List<Whole> rows, int depth) {

    static Scope empty(int depth) {
        return new Scope(List.of(), List.of(), List.of(), List.of(), depth);
    }

    Scope withTable(int source) {
        return new Scope(Model.plus(List.of(source), tables), columns, summaries, rows, depth);
    }

    Scope withSubquery(int source, Query query) {
        int id = query.columns().indexOf(query.requiredId());
        return new Scope(
                tables,
                Model.plus(outputs(source, query.columns()), columns),
                summaries,
                Model.plus(
                        rows,
                        List.of(new Whole(source, query.shape(), id < 0 ? null : new Output(source, id, Domain.INT)))),
                depth);
    }

    Scope withSummary(int source, List<Term> terms) {
        return new Scope(tables, columns, outputs(source, terms), rows, depth);
    }

    Scope shallower() {
        return new Scope(tables, columns, summaries, rows, depth - 1);
    }

    Scope nested() {
        return new Scope(tables, columns, List.of(), List.of(), depth - 1);
    }

    static List<Output> outputs(int source, List<Term> terms) {
        return IntStream.range(0, terms.size())
                .mapToObj(i -> new Output(source, i, terms.get(i).type()))
                .toList();
    }
}
