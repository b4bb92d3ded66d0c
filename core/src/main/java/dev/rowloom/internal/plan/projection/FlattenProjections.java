package dev.rowloom.internal.plan.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.ScopedRewriter;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Combination;
import dev.rowloom.internal.tree.Enclosing;
import dev.rowloom.internal.tree.FieldPath;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.PartOfRow;
import dev.rowloom.internal.tree.Result;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import java.util.List;

/**
 * Turns each query's projection into its outputs and the way to read them, and resolves the paths of its sorts.
 *
 * <pre>select Card(title, Named(artist.name))  ->  select title as "title", artist.name as "artist.name"</pre>
 */
final class FlattenProjections extends ScopedRewriter {

    private final Shape shape;
    private final Engine engine;
    private final SchemaFacts facts;
    private List<Node> groupKeys = List.of();

    FlattenProjections(Shape shape, Engine engine, SchemaFacts facts) {
        this.facts = facts;
        this.shape = shape;
        this.engine = engine;
    }

    @Override
    public SelectNode select(SelectNode select) {
        List<Node> outer = groupKeys;
        groupKeys = select.rows().groupBy();
        SelectNode flat = super.select(select);
        groupKeys = outer;
        return flat;
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Operation test && isOnObject(test)) {
            Node planned = onObject(test);
            return planned == Skipped.CONDITION ? Operation.TRUE : planned;
        }
        if (node instanceof Operation all
                && all.operator() == Operator.AND
                && all.operands().stream().anyMatch(FlattenProjections::isOnObject)) {
            Node planned = Operation.allOf(
                    Lists.map(all.operands(), part -> isOnObject(part) ? onObject((Operation) part) : node(part)));
            return planned == Skipped.CONDITION ? Operation.TRUE : planned;
        }
        if (node instanceof Column) {
            return scope().resolved(node);
        }
        if (node instanceof PartOfRow part) {
            TableRef table = part.row().table();
            return new PresenceFlags(table, scope().get(table).flat()).of(part);
        }
        Node rewritten = super.node(node);
        if (rewritten instanceof Subquery subquery) {
            // Its rows are never read, so it needs no column that tells whether an object exists.
            Selection.Flat flat = subquery.query().flat();
            List<Output> visible =
                    flat.outputs().stream().filter(output -> !output.hidden()).toList();
            return subquery.with(subquery.query().withSelection(flat.with(visible)));
        }
        return rewritten;
    }

    /** Tells whether a request asks here for the object around a field. */
    private static boolean isOnObject(Node node) {
        return node instanceof Operation test
                && (test.operator() == Operator.UNLESS_NULL || test.operator() == Operator.IS_NOT_NULL)
                && (test.operands().get(0) instanceof Enclosing
                        || test.operands().get(0) instanceof PartOfRow);
    }

    private Node onObject(Operation test) {
        Node objects = test.operands().get(0).rewrite(this);
        FieldGuards guards = new FieldGuards(new MatchTests(scope(), facts, engine), groupKeys);
        return test.operator() == Operator.IS_NOT_NULL
                ? guards.exists(objects)
                : guards.guarded(objects, node(test.operands().get(1)));
    }

    @Override
    protected SelectNode finish(SelectNode select) {
        Combination combination = select.extras().combination();
        if (combination != null) {
            return select.withSelection(LineUpArms.of(select, combination.operator(), shape, engine));
        }
        List<SelectedField> fields = Lists.map(SelectedField.of(select.selection()), this::named);
        if (fields.isEmpty()) {
            throw new QueryDefinitionException("The projection has no field. Add one with with(name, value).");
        }
        OutputList outputs = new OutputList(select, fields, new MatchTests(scope(), facts, engine));
        Result result = new ProjectionRules(outputs, scope(), shape).outermost(select.selection());
        List<SortItem> sorts = Lists.map(
                select.ordering().sorts(),
                sort -> sort.key() instanceof FieldPath path
                        ? sort.withKey(find(path.path(), fields), true)
                        : sort.withKey(
                                sort.key(),
                                sort.byAlias()
                                        && fields.stream()
                                                .anyMatch(field -> field.node().equals(sort.key()))));
        return select.withSelection(outputs.with(result))
                .withOrdering(select.ordering().withSorts(sorts))
                .withRows(select.rows().withJoins(Lists.map(select.rows().joins(), scope()::completed)));
    }

    /** The fields of a derived table's row are made here, so they have not been through {@link #node}. */
    private SelectedField named(SelectedField field) {
        return field.node() instanceof Column ? field.withNode(node(field.node())) : field;
    }

    private static Node find(String path, List<SelectedField> fields) {
        List<SelectedField> named = fields.stream().filter(SelectedField::named).toList();
        for (SelectedField field : named) {
            if (field.name().equals(path)) {
                return field.node();
            }
        }
        String choices =
                named.isEmpty() ? "" : " Use one of: " + String.join(", ", Lists.map(named, SelectedField::name)) + ".";
        String unnamed = named.size() == fields.size()
                ? ""
                : " Fields have names only where to(..) is given a record's constructor, as in Name::new; sort the others by expression.";
        throw new QueryDefinitionException("It cannot order by \"" + path + "\": no such field." + choices + unnamed);
    }
}
