package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Combination;
import dev.rowloom.internal.tree.Combined;
import dev.rowloom.internal.tree.ConstantRows;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the stored columns behind the expressions of a flattened statement, through derived tables and subqueries. */
public final class Origins {

    /** The operators whose result is one of their operands. */
    private static final Set<Operator> CHOICES = EnumSet.of(
            Operator.COALESCE,
            Operator.NULL_IF,
            Operator.CASE,
            Operator.CASE_ON,
            Operator.WHEN,
            Operator.UNLESS_NULL,
            Operator.FILTERED,
            Operator.GREATEST,
            Operator.LEAST,
            Operator.MIN,
            Operator.MAX,
            Operator.ANY_VALUE,
            Operator.ONLY_VALUE,
            Operator.LAG,
            Operator.LEAD,
            Operator.FIRST_VALUE,
            Operator.LAST_VALUE);

    /** The length from which a value is worth sending only once. */
    public static final long LONG_TEXT = 500;

    private static final Set<Kind> SIZED = EnumSet.of(Kind.STRING, Kind.BYTES, Kind.JSON, Kind.ARRAY);
    private static final Set<Operator> GROWING = EnumSet.of(Operator.STRING_CONCAT, Operator.STRING_CONCAT_DISTINCT);
    private static final Set<String> SORTED_BY_NUMBER = Set.of("enum", "set", "bit");

    private final SchemaFacts facts;
    private final Map<TableRef, List<SelectNode>> queries = new HashMap<>();
    private final Set<TableRef> constant = new HashSet<>();

    public Origins(StatementNode statement, SchemaFacts facts) {
        this.facts = facts;
        Map<String, SelectNode> withQueries = new HashMap<>();
        List<SourceNode> sources = new ArrayList<>();
        new Rewriter() {
            @Override
            public SelectNode select(SelectNode select) {
                select.extras().with().forEach(entry -> withQueries.put(entry.name(), entry.query()));
                return super.select(select);
            }

            @Override
            public SourceNode source(SourceNode source) {
                sources.add(source);
                return super.source(source);
            }
        }.statement(statement);
        statement.extras().with().forEach(entry -> withQueries.put(entry.name(), entry.query()));
        for (SourceNode source : sources) {
            SelectNode query = source.query() != null ? source.query() : withQueries.get(source.withName());
            if (query != null) {
                queries.computeIfAbsent(source.table(), table -> new ArrayList<>())
                        .add(query);
            } else if (source.customization() instanceof ConstantRows) {
                constant.add(source.table());
            }
        }
    }

    public static boolean isChoice(Node node) {
        return node instanceof Operation operation && CHOICES.contains(operation.operator());
    }

    /** A copy of a table of constant rows would pass for the stored one. */
    public @Nullable StoredTable table(TableRef table) {
        return constant.contains(table) ? null : facts.of(table);
    }

    /** Returns the entry of a node that is itself a stored column. */
    public @Nullable StoredColumn stored(Node node) {
        return node instanceof Column column && !constant.contains(column.table()) ? facts.of(column) : null;
    }

    /** Tells whether a value is a text, bytes, a document or an array that nothing keeps within a few hundred characters. */
    public boolean mayBeLong(Node value) {
        return mayBeLong(value, Collections.newSetFromMap(new IdentityHashMap<>()));
    }

    /** @param open the operations around it, to which a recursive query leads back */
    private boolean mayBeLong(Node value, Set<Node> open) {
        return SIZED.contains(value.type().kind())
                && value.type().labels() == null
                && of(value).stream().anyMatch(origin -> {
                    if (origin instanceof Operation operation) {
                        return GROWING.contains(operation.operator())
                                || (open.add(origin)
                                        && operation.operands().stream().anyMatch(operand -> mayBeLong(operand, open)));
                    }
                    StoredColumn stored = stored(origin);
                    return stored == null ? origin instanceof SqlText : stored.mayBeLonger(LONG_TEXT);
                });
    }

    /** Returns the expressions, other than choices and columns of derived tables, whose value a node can have. */
    public List<Node> of(Node node) {
        return sources(node, true);
    }

    /** Does the same, but stops at a choice. */
    public List<Node> direct(Node node) {
        return sources(node, false);
    }

    private List<Node> sources(Node root, boolean throughChoices) {
        List<Node> found = new ArrayList<>();
        Set<Node> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Node> open = new ArrayDeque<>(List.of(root));
        while (!open.isEmpty()) {
            Node node = open.remove();
            List<Node> inputs = seen.add(node) ? inputsOf(node, throughChoices) : List.of();
            if (inputs == null) {
                found.add(node);
            } else {
                inputs.stream()
                        .filter(input -> input.type().kind() == root.type().kind())
                        .forEach(open::add);
            }
        }
        return found;
    }

    private @Nullable List<Node> inputsOf(Node node, boolean throughChoices) {
        if (node instanceof Column column && column.position() != Column.STORED) {
            return queries.getOrDefault(column.table(), List.of()).stream()
                    .flatMap(query -> outputsAt(query, column.position()))
                    .toList();
        }
        if (node instanceof Subquery subquery) {
            return outputsAt(subquery.query(), 0).toList();
        }
        if (node instanceof Combined arms) {
            return List.of(arms.left(), arms.right());
        }
        Node function = node instanceof Over over ? over.function() : node;
        return throughChoices && isChoice(function) ? ((Operation) function).operands() : null;
    }

    /** Returns what each arm of a query selects at a place. */
    public static Stream<Node> outputsAt(SelectNode query, int position) {
        Combination combination = query.extras().combination();
        return Stream.concat(Stream.of(query), combination == null ? Stream.empty() : combination.followers().stream())
                .flatMap(arm -> arm.flat().nodes().stream().skip(position).limit(1));
    }

    /** Tells whether a column is declared as text, though the engine sorts it by a number. */
    public static boolean isSortedByNumber(Node column, StoredColumn stored, Engine engine) {
        return engine.has(Trait.ENUMS_COMPARE_AS_TEXT)
                && column.type().kind() == Kind.STRING
                && column.type().nativeName() == null
                && SORTED_BY_NUMBER.contains(stored.spelling().base());
    }
}
