package dev.rowloom.internal.plan.resolve;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableDeclaration;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives each joined relation its condition, and joins each to-one path that is used, once, in the query that has its
 * owner. Where no join can stand, as in a write or in the owner's own {@code on}, a path's column becomes a subquery.
 *
 * <pre>select album.artist.name from album  ->  select artist.name from album left join artist on artist.id = album.artist_id</pre>
 */
final class JoinPaths extends Rewriter {

    private static final Pattern BEFORE_DECLARATION = Pattern.compile("(?is).*\\b(?:from|join)\\s*");

    /** The tables of one query, write or fragment. */
    private static final class Frame {
        final @Nullable Frame outer;
        final boolean takesJoins;
        final Set<TableRef> tables = new HashSet<>();
        final Set<TableRef> beingJoined = new HashSet<>();
        final List<JoinNode> joins = new ArrayList<>();

        Frame(@Nullable Frame outer, boolean takesJoins) {
            this.outer = outer;
            this.takesJoins = takesJoins;
        }
    }

    private final UnaryOperator<Node> earlierSteps;
    private Frame frame = new Frame(null, false);

    /** @param earlierSteps for what a relation brings into the tree, which those steps have not seen */
    JoinPaths(UnaryOperator<Node> earlierSteps) {
        this.earlierSteps = earlierSteps;
    }

    @Override
    public SelectNode select(SelectNode select) {
        return select(select, false);
    }

    /** @param list whether its condition will be that of a join */
    private SelectNode select(SelectNode select, boolean list) {
        Frame own = new Frame(frame, true);
        List<JoinNode> written = select.rows().joins();
        written.forEach(join -> own.tables.add(join.table()));
        return within(own, () -> {
            own.joins.add(written.get(0).withSource(source(written.get(0).source())));
            written.subList(1, written.size()).forEach(this::join);
            // A relation that comes first is tied to its owner, in a query around this one, by where.
            Rows rows = select.rows();
            own.beingJoined.addAll(list ? List.of(select.mainTable()) : List.of());
            Node where =
                    node(Operation.and(earlierSteps.apply(select.mainTable().on()), rows.where()));
            own.beingJoined.clear();
            SelectNode rewritten =
                    select.withRows(rows.withWhere(Skipped.CONDITION)).rewriteClauses(this, written);
            return rewritten.withRows(rewritten.rows().withWhere(where).withJoins(List.copyOf(own.joins)));
        });
    }

    @Override
    public WriteNode write(WriteNode write) {
        Frame own = new Frame(frame, false);
        own.tables.add(write.mainTable());
        return within(own, () -> super.write(write));
    }

    @Override
    public SourceNode source(SourceNode source) {
        SelectNode query = source.query();
        SelectNode rows =
                query == null ? null : within(source.lateral() ? frame : new Frame(null, false), () -> select(query));
        return source.withRows(rows, source.withName()).withCustomization(optional(source.customization()));
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Column column && !reach(column.table())) {
            SelectNode lookup = new SelectNode(Rows.from(sourceOf(column.table())), new Selection.Leaf(column, null));
            return new Subquery(select(lookup), true, column.type());
        }
        if (node instanceof TableMention mention) {
            reach(mention.table());
        }
        if (node instanceof NestedList list) {
            return list.with(select(list.query(), true));
        }
        return node instanceof SqlText text ? fragment(text) : super.node(node);
    }

    /** Joins the table if it is a path that needs it. Returns false if it needs a join and cannot have one. */
    private boolean reach(TableRef table) {
        for (Frame home = frame; home != null; home = home.outer) {
            TableRef start = table;
            // A first row that is already joined is not that of an inner query's table of the same name.
            while (!home.tables.contains(start) && start.isToOne() && !(start.isFresh() && isDeclared(start, home))) {
                start = Objects.requireNonNull(start.relation()).owner();
            }
            if (home.tables.contains(start)) {
                return start.equals(table)
                        || (home.takesJoins && !home.beingJoined.contains(start) && joinIn(home, table));
            }
            if (dependsOnRowOf(home, table)) {
                return home.beingJoined.isEmpty() && joinIn(home, table);
            }
        }
        return true; // out of scope, which a later step reports
    }

    /** A path whose condition uses the row of an inner query, such as a list, is joined there and not with its owner. */
    private static boolean dependsOnRowOf(Frame home, TableRef path) {
        if (!home.takesJoins || !path.isToOne() || isDeclared(path, home)) {
            return false;
        }
        TableRef start = path;
        while (start.isToOne() && !isDeclared(start, home)) {
            start = Objects.requireNonNull(start.relation()).owner();
        }
        // The inner query may itself be a part of the condition of the table that the path starts at.
        List<TableRef> ofStart = home.tables.contains(start) ? List.of() : Shape.tablesOf(start);
        return Shape.tablesOf(path).stream()
                .anyMatch(used ->
                        (used.isFresh() || path.isFresh()) && home.tables.contains(used) && !ofStart.contains(used));
    }

    private boolean joinIn(Frame home, TableRef path) {
        home.tables.add(path);
        return within(home, () -> {
            join(new JoinNode(JoinNode.Type.LEFT, sourceOf(path), Skipped.CONDITION, true));
            return true;
        });
    }

    private void join(JoinNode join) {
        TableRef table = join.table();
        Relation relation = table.relation();
        if (relation != null) {
            reach(relation.owner());
        }
        SourceNode source = source(join.source());
        Node declared = earlierSteps.apply(table.on());
        boolean total =
                join.type() == JoinNode.Type.LEFT && join.on() == Skipped.CONDITION && alwaysMatches(table, declared);
        frame.beingJoined.add(table);
        Node on = node(Operation.and(declared, join.on()));
        frame.beingJoined.remove(table);
        frame.joins.add(new JoinNode(total ? JoinNode.Type.LEFT_TOTAL : join.type(), source, on, join.optional()));
    }

    private static boolean alwaysMatches(TableRef table, Node on) {
        Relation relation = table.relation();
        return relation != null
                && relation.cardinality() == Relation.Cardinality.BELONGS_TO
                && table.customization() == null
                && Operation.conjuncts(on).stream().allMatch(test -> {
                    Column foreignKey = KeyPairs.equated(test, relation.owner());
                    return foreignKey != null && !foreignKey.type().optional() && KeyPairs.equated(test, table) != null;
                });
    }

    private Node fragment(SqlText text) {
        Frame own = new Frame(frame, false);
        List<Node> parts = new ArrayList<>(text.parts());
        // First those after from or join, since the others may only name them.
        for (boolean stated : List.of(true, false)) {
            for (int i = 0; i < parts.size(); i++) {
                if (parts.get(i) instanceof TableMention mention
                        && (stated
                                ? BEFORE_DECLARATION
                                        .matcher(text.texts().get(i))
                                        .matches()
                                : mention.table().relation() == null && !isDeclared(mention.table(), own))) {
                    parts.set(i, declaration(mention.table()));
                    own.tables.add(mention.table());
                }
            }
        }
        return within(own, () -> text.with(nodes(parts)));
    }

    private static boolean isDeclared(TableRef table, @Nullable Frame from) {
        return from != null && (from.tables.contains(table) || isDeclared(table, from.outer));
    }

    private Node declaration(TableRef table) {
        if (table.relation() != null) {
            throw new QueryDefinitionException("A fragment cannot select from the relation " + table
                    + ", whose condition would be lost. Pass a subquery made by subSelectFrom(..) instead.");
        }
        return new TableDeclaration(sourceOf(table));
    }

    private SourceNode sourceOf(TableRef table) {
        return ((TableDeclaration) earlierSteps.apply(new TableDeclaration(SourceNode.of(table)))).source();
    }

    private <T> T within(Frame inner, Supplier<T> work) {
        Frame before = frame;
        frame = inner;
        T result = work.get();
        frame = before;
        return result;
    }
}
