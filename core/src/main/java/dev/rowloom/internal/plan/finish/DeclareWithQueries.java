package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.EngineBug;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.text.UniqueNames;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.WriteNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Moves each WITH query to the front of the statement, once, after those that it uses.
 *
 * <pre>select .. from (select ..) recent  ->  with recent as (select ..) select .. from recent</pre>
 */
final class DeclareWithQueries extends Rewriter {

    private final Engine engine;
    private final UniqueNames names;
    private final Map<StatementClauses.WithQuery, StatementClauses.WithQuery> declared = new LinkedHashMap<>();
    private boolean collecting;

    DeclareWithQueries(Engine engine) {
        this.engine = engine;
        this.names = new UniqueNames(engine.maxAliasBytes());
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        // A WITH query would hide a stored table of its name.
        for (SourceNode source : Trees.sources(statement)) {
            if (source.query() == null) {
                names.reserve(Names.lastPart(source.table().identity().name()));
            }
        }
        return super.statement(statement);
    }

    @Override
    public SelectNode select(SelectNode select) {
        if (collecting) {
            return super.select(select);
        }
        collecting = true;
        SelectNode rewritten = super.select(select);
        return rewritten.withExtras(declare(rewritten.extras()));
    }

    /** Where a write cannot start with WITH, each of its outermost subqueries does. */
    @Override
    public WriteNode write(WriteNode write) {
        collecting = engine.has(Trait.WITH_BEFORE_WRITES);
        WriteNode rewritten = super.write(write);
        return rewritten.withExtras(declare(rewritten.extras()));
    }

    @Override
    public SourceNode source(SourceNode original) {
        SourceNode source = super.source(original);
        SelectNode query = source.query();
        String wanted = source.withName();
        if (query == null || wanted == null) {
            return source;
        }
        if (new StatementClauses.WithQuery(wanted, query).isRecursive()) {
            StatementClauses.WithQuery entry = declared.computeIfAbsent(
                    new StatementClauses.WithQuery(wanted, query), key -> recursive(claim(wanted), query));
            return source.withRows(null, entry.name());
        }
        if (!collecting || (engine.has(EngineBug.REUSES_WITH_RESULTS) && Trees.hasSlot(query))) {
            return source.withRows(inlined(query), null);
        }
        StatementClauses.WithQuery entry = declared.computeIfAbsent(
                new StatementClauses.WithQuery(wanted, query),
                key -> new StatementClauses.WithQuery(claim(wanted), query));
        return source.withRows(null, entry.name());
    }

    private String claim(String wanted) {
        return names.claim(engine.has(Trait.TABLES_HIDE_WITH_QUERIES) ? "with " + Names.unquoted(wanted) : wanted);
    }

    /** Gives a recursive query's use of itself the name that the query has got. */
    private static StatementClauses.WithQuery recursive(String name, SelectNode query) {
        Rewriter naming = new Rewriter() {
            @Override
            public SourceNode source(SourceNode source) {
                return RecursiveArms.isSelf(source) ? source.withRows(null, name) : super.source(source);
            }
        };
        return new StatementClauses.WithQuery(name, naming.select(query));
    }

    /** Returns a WITH query as a derived table's, with the hooks around its brackets moved inside them. */
    private static SelectNode inlined(SelectNode query) {
        StatementClauses extras = query.extras();
        List<Hook> before =
                Lists.map(extras.at(Hook.Point.BEFORE_WITH_QUERY), sql -> new Hook(Hook.Point.BEFORE_QUERY, sql));
        List<Hook> after =
                Lists.map(extras.at(Hook.Point.AFTER_WITH_QUERY), sql -> new Hook(Hook.Point.AFTER_QUERY, sql));
        return query.withExtras(extras.withHooks(Lists.concat(Lists.concat(before, extras.hooks()), after)));
    }

    private StatementClauses declare(StatementClauses extras) {
        StatementClauses declaring = extras.declaring(List.copyOf(declared.values()));
        declared.clear();
        collecting = false;
        return declaring;
    }
}
