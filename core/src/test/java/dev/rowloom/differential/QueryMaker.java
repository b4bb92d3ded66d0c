package dev.rowloom.differential;

import dev.rowloom.differential.Model.Call;
import dev.rowloom.differential.Model.Col;
import dev.rowloom.differential.Model.Column;
import dev.rowloom.differential.Model.Combined;
import dev.rowloom.differential.Model.Constant;
import dev.rowloom.differential.Model.Domain;
import dev.rowloom.differential.Model.JoinKind;
import dev.rowloom.differential.Model.Joined;
import dev.rowloom.differential.Model.Kind;
import dev.rowloom.differential.Model.NullWhen;
import dev.rowloom.differential.Model.Op;
import dev.rowloom.differential.Model.Origin;
import dev.rowloom.differential.Model.Page;
import dev.rowloom.differential.Model.Query;
import dev.rowloom.differential.Model.Reached;
import dev.rowloom.differential.Model.Ref;
import dev.rowloom.differential.Model.Related;
import dev.rowloom.differential.Model.SetOp;
import dev.rowloom.differential.Model.Shape;
import dev.rowloom.differential.Model.Sort;
import dev.rowloom.differential.Model.Step;
import dev.rowloom.differential.Model.Stored;
import dev.rowloom.differential.Model.Struct;
import dev.rowloom.differential.Model.Subquery;
import dev.rowloom.differential.Model.Summary;
import dev.rowloom.differential.Model.Term;
import dev.rowloom.differential.Model.Use;
import dev.rowloom.differential.Model.Value;
import dev.rowloom.differential.Model.Via;
import dev.rowloom.differential.Model.Windowed;
import java.util.List;
import java.util.Random;

/** Makes up queries and relations. Whatever is limited inside a statement gets an order in which ties look alike. */
final class QueryMaker {
    private final Choices choices;
    private final TermMaker terms;
    private final ShapeMaker shapes;
    private int sources;

    QueryMaker(Choices choices, Random variation) {
        this.choices = choices;
        this.terms = new TermMaker(choices, this, variation);
        this.shapes = new ShapeMaker(choices, terms, this);
    }

    TermMaker terms() {
        return terms;
    }

    /** A query's tables and filter. {@code own} has those tables alone, and {@code all} the outer ones too. */
    record Rows(List<Joined> from, Term where, Scope own, Scope all) {}

    /** Makes a whole statement. */
    Query statement(int depth, boolean limited) {
        return choices.part(() -> query(Scope.empty(depth), null, limited, true));
    }

    /** Makes a query that neither groups nor limits the rows. */
    Query plain(Rows rows) {
        return new Query(
                rows.from, rows.where, null, shapes.outermost(rows.all, true), false, null, List.of(), Page.ALL);
    }

    Query column(Scope outer, Domain type) {
        return choices.part(() -> query(outer, List.of(type), true, false));
    }

    Query scalar(Scope outer, Domain type) {
        Query query = column(outer, type);
        List<Sort> order =
                Model.plus(query.order(), List.of(terms.sort(query.columns().get(0))));
        return new Query(
                query.from(),
                query.where(),
                query.summary(),
                query.shape(),
                query.distinct(),
                query.combined(),
                order,
                new Page(query.page().offset(), 1));
    }

    private Query query(Scope outer, List<Domain> types, boolean limited, boolean outermost) {
        int form = choices.weighted(14, 2, outer.depth() > 0 ? 2 : 0);
        Rows rows = rows(form == 2 ? Scope.empty(outer.depth() - 1) : outer);
        Summary summary = choices.part(() -> summary(rows));
        Scope scope = summary == null ? rows.all : after(summary, rows);
        Shape shape = types != null
                ? flat(scope, types)
                : form == 0
                        ? shapes.outermost(scope, summary == null)
                        : new Struct(
                                NullWhen.NEVER,
                                null,
                                choices.<Shape>parts(1 + choices.below(3), () -> new Value(terms.any(scope))).stream()
                                        .distinct()
                                        .toList());
        Query unordered = new Query(rows.from, rows.where, summary, shape, form == 1, null, List.of(), Page.ALL);
        List<Term> columns = unordered.columns();
        Combined combined = form == 2 ? choices.part(() -> combined(outer, shape, columns)) : null;
        Page page = limited ? page() : Page.ALL;
        boolean ordered = outermost || !page.equals(Page.ALL);
        List<Term> keys = choices.part(() -> choices.parts(
                ordered ? choices.below(3) : 0, () -> form == 0 ? terms.any(scope) : choices.among(columns)));
        if (!outermost && !page.equals(Page.ALL)) {
            List<Term> unique =
                    shape instanceof Struct struct && struct.fields().size() > columns.size()
                            ? keysOf(rows, summary)
                            : columns;
            page = unique == null ? Page.ALL : page;
            keys = unique == null ? List.of() : Model.plus(keys, unique);
        }
        List<Term> sorted = keys;
        return new Query(
                rows.from,
                rows.where,
                summary,
                shape,
                form == 1,
                combined,
                choices.part(() -> sorted.stream().map(terms::sort).toList()),
                page);
    }

    private Shape flat(Scope scope, List<Domain> types) {
        return new Value(terms.value(scope, types.get(0)));
    }

    private Combined combined(Scope outer, Shape first, List<Term> columns) {
        SetOp op = choices.among(List.of(SetOp.values()));
        Rows rows = rows(Scope.empty(outer.depth() - 1));
        List<Shape> fields = columns.stream()
                .<Shape>map(column -> new Value(terms.value(rows.all, column.type())))
                .toList();
        Shape shape = first instanceof Struct ? new Struct(NullWhen.NEVER, null, fields) : fields.get(0);
        Query arm = new Query(rows.from, rows.where, null, shape, choices.oneIn(5), null, List.of(), Page.ALL);
        int source = sources++;
        return new Combined(op, arm, source, filterOfFields(Scope.empty(0).withSummary(source, columns)));
    }

    /** A test of two values would name a field by the first. */
    private Term filterOfFields(Scope fields) {
        return choices.part(() -> {
            if (!choices.oneIn(3)) {
                return null;
            }
            Term field = choices.among(fields.summaries());
            return TermMaker.test(
                    choices.among(List.of(Op.EQ, Op.LT, Op.GE, Op.IS_NOT)), field, terms.value(fields, field.type()));
        });
    }

    /** Returns terms that tell the rows apart, or null if there are none. */
    private static List<Term> keysOf(Rows rows, Summary summary) {
        if (summary != null && summary.grouped()) {
            return List.copyOf(Scope.outputs(summary.source(), Model.plus(summary.keys(), summary.functions())));
        }
        return rows.own.rows().isEmpty()
                ? rows.own.tables().stream()
                        .flatMap(source -> keyOf(source).stream())
                        .toList()
                : null;
    }

    private static List<Term> keyOf(int source) {
        Ref row = new Ref(source, List.of());
        return List.of(new Column(row, Col.PART), new Column(row, Col.ID));
    }

    private Page page() {
        return choices.part(() -> choices.oneIn(3)
                ? switch (choices.weighted(4, 2, 1)) {
                    case 0 -> new Page(null, (terms.number(4) + 1) % 4);
                    case 1 -> new Page(terms.number(3), 1 + terms.number(3));
                    default -> new Page(terms.number(3), null);
                }
                : Page.ALL);
    }

    private Summary summary(Rows rows) {
        int form = choices.weighted(14, 2, keyedFirst(rows) ? 1 : 0, 1);
        if (form == 0) {
            return null;
        }
        int source = sources++;
        Scope own = rows.own.shallower();
        if (form == 3) {
            boolean ranks = !choices.oneIn(2);
            Term function = new Windowed(
                    Domain.LONG,
                    ranks ? Op.RANK : Op.SUM,
                    ranks ? null : terms.value(own, Domain.INT),
                    varying(own),
                    List.of(terms.sort(varying(own))));
            return new Summary(source, false, List.of(), List.of(function), null);
        }
        List<Term> keys = form == 2
                ? List.of(new Column(new Ref(rows.from.get(0).source(), List.of()), Col.ID))
                : choices.part(() -> choices.parts(choices.weighted(1, 4, 2), () -> terms.any(own)));
        List<Term> functions = choices.part(() -> choices.parts(
                1 + choices.below(2),
                () -> terms.aggregate(
                        own,
                        choices.among(List.of(Domain.LONG, Domain.INT, Domain.TEXT, Domain.DATE, Domain.DECIMAL)))));
        // With no key, only an aggregate makes the query a grouped one.
        Scope groups = Scope.empty(1).withSummary(source, Model.plus(keys, functions));
        Term having = terms.filter(groups, 3);
        if (keys.isEmpty()) {
            Term always = TermMaker.test(
                    Op.IS, groups.summaries().get(0), groups.summaries().get(0));
            having = having == null ? always : TermMaker.test(Op.AND, always, having);
        }
        return new Summary(source, true, keys, functions, having);
    }

    /** A window refuses a bound value as a key. */
    private Term varying(Scope scope) {
        Term term = terms.any(scope);
        return term instanceof Constant || (term instanceof Call call && call.op() == Op.NEGATE)
                ? TermMaker.test(Op.IS_NULL, term)
                : term;
    }

    private static boolean keyedFirst(Rows rows) {
        return rows.from.get(0).origin().equals(new Stored(Kind.SINGLE));
    }

    private static Scope after(Summary summary, Rows rows) {
        List<Term> outputs = Model.plus(summary.keys(), summary.functions());
        if (!summary.grouped()) {
            return rows.all.withSummary(summary.source(), outputs);
        }
        int first = rows.from.get(0).source();
        Scope groups = Scope.empty(rows.all.depth()).withSummary(summary.source(), outputs);
        return keyedFirst(rows) && summary.keys().contains(new Column(new Ref(first, List.of()), Col.ID))
                ? groups.withTable(first)
                : groups;
    }

    Rows rows(Scope outer) {
        return choices.part(() -> {
            Rows rows = new Rows(List.of(), null, Scope.empty(outer.depth()), outer);
            int joins = outer.depth() < 2 ? choices.weighted(8, 2) : choices.weighted(5, 4, 2, 1);
            for (int i = 0; i <= joins; i++) {
                Rows before = rows;
                rows = choices.part(() -> join(before));
            }
            Scope own = rows.own;
            Term pin = choices.part(() -> own.tables().isEmpty() || !choices.oneIn(5) ? null : byKey(own));
            Term where = terms.filter(rows.all, pin == null ? 2 : 4);
            return new Rows(
                    rows.from,
                    pin == null ? where : where == null ? pin : TermMaker.test(Op.AND, pin, where),
                    own,
                    rows.all);
        });
    }

    /** Optimizers read a row that its key fixes before they plan the rest, and take other ways from there. */
    private Term byKey(Scope own) {
        Ref row = new Ref(choices.among(own.tables()), List.of());
        Term id = TermMaker.test(Op.EQ, new Column(row, Col.ID), new Constant(Domain.INT, terms.number(5)));
        return choices.oneIn(2)
                ? TermMaker.test(
                        Op.AND,
                        id,
                        TermMaker.test(Op.EQ, new Column(row, Col.PART), new Constant(Domain.INT, terms.number(2))))
                : id;
    }

    private Rows join(Rows rows) {
        boolean first = rows.from.isEmpty();
        int deep = rows.all.depth() > 0 ? 1 : 0;
        int related = first
                ? (rows.all.tables().isEmpty() ? 0 : 1)
                : rows.own.tables().isEmpty() ? 0 : 1;
        Origin origin = switch (choices.weighted(
                first ? 12 : 6, 5 * related, rows.from.size() == 1 ? related : 0, 2 * deep, first ? 0 : 2 * deep)) {
            case 0 -> new Stored(choices.among(Kind.values(), 5, 3, 1));
            case 1 -> relation((first ? rows.all : rows.own).nested());
            case 2 -> new Reached(new Ref(choices.among(rows.own.tables()), List.of(terms.toOne())));
            case 3 ->
                new Subquery(
                        choices.part(() -> withId(query(Scope.empty(rows.all.depth() - 1), null, true, false))),
                        choices.oneIn(3) ? Use.WITH : Use.TABLE);
            default ->
                new Subquery(choices.part(() -> withId(query(rows.all.nested(), null, true, false))), Use.LATERAL);
        };
        int source = origin instanceof Related relation ? relation.source() : sources++;
        Scope own = with(rows.own, source, origin);
        Scope all = with(rows.all, source, origin);
        Joined joined = first
                ? new Joined(source, JoinKind.CROSS, origin, null)
                : choices.part(() -> joined(source, origin, rows, all));
        return new Rows(Model.plus(rows.from, List.of(joined)), null, own, all);
    }

    /** Gives a subquery a required column, by which an object of its columns is null where it has no row. */
    private static Query withId(Query query) {
        Term id = query.requiredId();
        if (id == null || query.columns().contains(id)) {
            return query;
        }
        Shape shape =
                new Struct(NullWhen.NEVER, null, Model.plus(((Struct) query.shape()).fields(), List.of(new Value(id))));
        return new Query(query.from(), query.where(), null, shape, false, null, query.order(), Page.ALL);
    }

    private static Scope with(Scope scope, int source, Origin origin) {
        return origin instanceof Subquery subquery
                ? scope.withSubquery(source, subquery.query())
                : origin instanceof Reached ? scope : scope.withTable(source);
    }

    private Joined joined(int source, Origin origin, Rows before, Scope after) {
        if (origin instanceof Reached) {
            return new Joined(source, JoinKind.INNER, origin, null);
        }
        boolean lateral = origin instanceof Subquery subquery && subquery.use() == Use.LATERAL;
        boolean needsOn = !lateral && !(origin instanceof Related);
        int keepsRight = lateral || before.from.get(0).origin() instanceof Related ? 0 : 3;
        JoinKind kind = choices.among(
                JoinKind.values(),
                6,
                8,
                keepsRight,
                keepsRight,
                needsOn ? 1 : 0,
                origin.equals(new Stored(Kind.SINGLE)) ? 3 : 0);
        if (!needsOn || kind == JoinKind.CROSS) {
            return new Joined(source, kind, origin, kind == JoinKind.CROSS ? null : terms.filter(after.shallower(), 4));
        }
        Ref row = new Ref(source, List.of());
        // An optional join must match one row at most.
        Term own = origin instanceof Subquery subquery
                ? choices.among(Scope.outputs(source, subquery.query().columns()))
                : kind == JoinKind.OPTIONAL ? new Column(row, Col.ID) : terms.column(row, Domain.INT);
        Term on = TermMaker.test(
                kind != JoinKind.OPTIONAL && choices.oneIn(6) ? Op.LT : Op.EQ,
                own,
                terms.value(before.all.shallower(), own.type()));
        Term more = terms.filter(after.shallower(), 4);
        return new Joined(source, kind, origin, more == null ? on : TermMaker.test(Op.AND, on, more));
    }

    Related relation(Scope scope) {
        return choices.part(() -> {
            boolean chained = choices.oneIn(8);
            Related first = narrowed(scope, terms.row(scope), null, toMany(chained));
            return chained
                    ? choices.part(() -> narrowed(scope, null, first, choices.oneIn(3) ? terms.toOne() : toMany(true)))
                    : first;
        });
    }

    private Step toMany(boolean keyed) {
        Via via = choices.among(List.of(Via.CHILDREN, Via.RESIDENTS, Via.PEERS, Via.LATER, Via.LINKED));
        return new Step(via, choices.among(Kind.values(), 4, 4, keyed || via == Via.LINKED ? 0 : 1));
    }

    private Related narrowed(Scope outer, Ref owner, Related before, Step step) {
        int source = sources++;
        Scope scope = outer.withTable(source);
        Term where = terms.filter(scope, 3);
        List<Sort> order =
                choices.part(() -> choices.parts(choices.weighted(3, 3, 1), () -> terms.sort(terms.any(scope))));
        if (step.target() == Kind.KEYLESS) {
            order = Model.plus(order, keyOf(source).stream().map(terms::sort).toList());
        }
        return new Related(owner, before, step, source, where, order, page());
    }
}
