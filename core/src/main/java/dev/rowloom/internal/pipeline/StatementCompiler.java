package dev.rowloom.internal.pipeline;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.DriverHabits;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.jdbc.AnyKeyUpsert;
import dev.rowloom.internal.jdbc.Binder;
import dev.rowloom.internal.jdbc.Bounds;
import dev.rowloom.internal.jdbc.Invocation;
import dev.rowloom.internal.jdbc.Plan;
import dev.rowloom.internal.plan.Planner;
import dev.rowloom.internal.read.RowReader;
import dev.rowloom.internal.render.StatementRenderer;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.text.SqlComments;
import dev.rowloom.internal.tree.CallNode;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Parameter;
import dev.rowloom.internal.tree.Reading;
import dev.rowloom.internal.tree.RenderedSql;
import dev.rowloom.internal.tree.RowConditions;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.ShapeKey;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TenantColumn;
import dev.rowloom.internal.tree.WriteNode;
import java.sql.Connection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a statement's plan by its shape, and plans and renders it only if the shape is new. */
final class StatementCompiler {

    private final Settings settings;
    private final PlanCache cache;

    StatementCompiler(Settings settings) {
        this.settings = settings;
        this.cache = new PlanCache(settings.planCacheBytes());
    }

    Invocation compile(StatementNode statement, Engine engine, Bounds bounds) {
        try {
            OuterText outer = OuterText.of(statement, engine);
            StatementNode rest = outer.rest();
            RowConditions filters = null;
            if (!settings.rowRules().isEmpty() && !(rest instanceof CallNode)) {
                filters = new RowConditions(settings.rowRules(), rest);
                rest = rest instanceof WriteNode write ? TenantColumn.enforce(filters, write) : rest;
            }
            Shape shape = filters == null ? Shape.of(rest) : Shape.withTables(rest);
            if (filters != null) {
                filters.addTo(shape);
            }

            ShapeKey key = shape.key();
            Plan plan = cache.get(key);
            boolean cached = plan != null;
            if (plan == null) {
                plan = rest instanceof CallNode call
                        ? CallCompiler.plan(call, shape, engine)
                        : plan(
                                rest,
                                shape,
                                filters == null ? new RowConditions(settings.rowRules(), rest) : filters,
                                engine);
                cache.put(key, plan);
            }
            Invocation.Source source = new Invocation.Source() {
                @Override
                public Plan confirm(Plan planned, Connection connection) {
                    return planned;
                }

                @Override
                public String sqlOf(Plan planned) {
                    String sql = outer.around(planned.sql());
                    return settings.nameComment() ? sql + " " + SqlComments.of("query_name", statement.name()) : sql;
                }
            };
            return new Invocation(
                    statement, engine, source, plan, settings.documents().resolve(shape.slots()), bounds, cached);
        } catch (QueryDefinitionException e) {
            String message = "Query \"" + statement.name() + "\": " + e.getMessage();
            throw e instanceof UnsupportedFeatureException
                    ? new UnsupportedFeatureException(message)
                    : e.getCause() == null
                            ? new QueryDefinitionException(message)
                            : new QueryDefinitionException(message, e.getCause());
        }
    }

    private Plan plan(StatementNode statement, Shape shape, RowConditions filters, Engine engine) {
        StatementNode planned = Planner.plan(
                statement, shape, filters, engine, settings.allowEmptyString(), settings.insensitiveCollation());
        RenderedSql sql = StatementRenderer.render(planned, engine);
        RowReader reader = null;
        String generatedKey = null;
        boolean hasRawSql = false;
        if (sql.parameters().stream().mapToLong(Parameter::markers).sum() > engine.maxParameters()) {
            throw new UnsupportedFeatureException(engine.dialect() + " takes " + engine.maxParameters()
                    + " values in one statement, and this has more. Run it in parts.");
        }
        SelectNode select = planned instanceof WriteNode write ? write.clauses().returning() : (SelectNode) planned;
        if (select != null) {
            List<Output> outputs = select.flat().outputs();
            reader = new RowReader(outputs, select.flat().result().reading(), engine::codecOf, engine::positionCodecOf);
            hasRawSql = !select.extras().hooks().isEmpty()
                    || outputs.stream().anyMatch(output -> output.node() instanceof SqlText);
        } else if (planned instanceof WriteNode write && write.returnedKey() != null) {
            Column key = write.returnedKey();
            if (engine.has(Trait.INTEGER_KEYS_ONLY) && !key.type().kind().isInteger()) {
                throw new UnsupportedFeatureException(engine.dialect() + " can return only an integer key, and " + key
                        + " is " + key.type().kind() + ". Make the key in Java and set it.");
            }
            reader = new RowReader(
                    List.of(new Output(key.name(), key)),
                    new Reading.Cell(0, Reading.NO_SLOT, true),
                    engine::codecOf,
                    engine::positionCodecOf);
            generatedKey = engine.has(Trait.INSERT_RETURNING) ? null : Names.unquoted(key.name());
        }
        AnyKeyUpsert upsert = anyKeyUpsert(statement, engine);
        List<String> setUp = Lists.concat(Planner.setUp(planned, engine), upsert == null ? List.of() : upsert.setUp());
        boolean usesOwnFunctions = sql.text().contains(DriverHabits.FUNCTION_PREFIX);
        return new Plan(
                sql.text(),
                new Binder(sql.parameters(), engine),
                reader,
                generatedKey,
                hasRawSql,
                usesOwnFunctions,
                setUp,
                upsert,
                engine.has(Trait.UPSERT_BY_MERGE)
                        && planned instanceof WriteNode write
                        && write.clauses().conflict() != null);
    }

    private static @Nullable AnyKeyUpsert anyKeyUpsert(StatementNode statement, Engine engine) {
        return engine.has(Trait.UPSERT_ON_ANY_KEY)
                        && statement instanceof WriteNode insert
                        && insert.clauses().conflict() != null
                ? new AnyKeyUpsert(
                        insert.rows().size(), insert.clauses().conflict().mayKeepRow())
                : null;
    }
}
