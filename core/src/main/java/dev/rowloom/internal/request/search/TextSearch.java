package dev.rowloom.internal.request.search;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.Notes;
import dev.rowloom.internal.request.Operands;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Patterns;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns free text into a condition: by the projection's own function, or else word by word over its searchable fields. */
public final class TextSearch {

    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern FINAL_SIGMA = Pattern.compile("σ(?![\\p{L}\\p{M}])");

    private final Notes.@Nullable TextMatch own;
    private final boolean byWords;
    private final Field.Group fields;

    public TextSearch(Selection projection, Field.Group fields) {
        this.own = ownOf(projection);
        this.byWords = !hasOwn(projection);
        this.fields = fields;
    }

    /** Tells whether a request can have a {@code q}. */
    boolean isOffered() {
        return own != null || (byWords && new Word("").in(fields, false) != Skipped.CONDITION);
    }

    /** Returns a condition that is skipped if the text is blank. */
    public Node match(String given, RequestLimits limits) {
        String text = Invalid.stripped(new Operands(limits).text(given, "q"));
        if (text.isEmpty()) {
            return Skipped.CONDITION;
        }
        if (own != null) {
            return own.match().apply(text);
        }
        List<String> words = SPACE.splitAsStream(text).distinct().toList();
        Word first = new Word(words.get(0));
        if (!byWords || first.in(fields, false) == Skipped.CONDITION) {
            throw Invalid.at("q", "This endpoint has no free-text search. Use a filter.");
        }
        long most = first.timesWithin(limits);
        if (words.size() > most) {
            throw Invalid.at("q", "It passes the limit of " + most + " words.");
        }
        return Operation.allOf(Lists.map(words, word -> new Word(word).in(fields, false)));
    }

    /** Returns what is highest for the best match, or null if the projection has no rank. */
    public @Nullable Node rank(String text) {
        Node rank = own == null || own.rank() == null ? null : own.rank().apply(text);
        // PostgreSQL's ranks are floats, whose shortest digits a cursor would take for another double.
        return rank != null && rank.type().kind() == Kind.DOUBLE
                ? Operation.of(Operator.TO_DOUBLE, rank.type(), rank)
                : rank;
    }

    private static Notes.@Nullable TextMatch ownOf(Selection selection) {
        Note note = selection instanceof Selection.Noted noted ? noted.note() : null;
        if (note instanceof Notes.TextMatch match) {
            return match;
        }
        if (note instanceof Notes.PickedFrom picked) {
            return ownOf(picked.whole());
        }
        return note != null || selection instanceof Selection.Wrapped
                ? ownOf(selection.parts().get(0))
                : null;
    }

    /** Counts a match inside a subquery too. Its tables are out of scope, but it still takes the place of the searchable fields. */
    private static boolean hasOwn(Selection selection) {
        if (selection instanceof Selection.DerivedRow row) {
            return hasOwn(Objects.requireNonNull(row.mention().table().query()).selection());
        }
        Note note = selection instanceof Selection.Noted noted ? noted.note() : null;
        if (note instanceof Notes.PickedFrom picked) {
            return hasOwn(picked.whole());
        }
        return note instanceof Notes.TextMatch
                || ((note != null || selection instanceof Selection.Wrapped)
                        && hasOwn(selection.parts().get(0)));
    }

    /** Greek has a second small sigma for the end of a word, which most engines do not take for the capital's other case. */
    private static List<String> spellings(String word) {
        String medial = word.replace('Σ', 'σ').replace('ς', 'σ');
        return Stream.of(medial, FINAL_SIGMA.matcher(medial).replaceAll("ς"))
                .distinct()
                .toList();
    }

    /** The tests for one word, with what they take of the limits on a filter. */
    private static final class Word {

        private final String word;
        private long conditions;
        private long subqueries;
        private long values;

        Word(String word) {
            this.word = word;
        }

        Node in(Field field, boolean searchable) {
            if (field instanceof Field.Group group) {
                List<Node> tests = group.members().stream()
                        .filter(Field.Member::isOpen)
                        .map(member -> in(member.field(), member.is(Field.Flag.SEARCHABLE)))
                        .toList();
                return Operation.chain(Operator.OR, ValueType.BOOLEAN, tests);
            }
            if (field instanceof Field.Elements list) {
                Node test = in(list.element(), searchable);
                subqueries += test == Skipped.CONDITION ? 0 : 1;
                return test == Skipped.CONDITION ? test : list.some(test);
            }
            if (field instanceof Field.SealedList list && in(list.element(), searchable) != Skipped.CONDITION) {
                throw new QueryDefinitionException(
                        "searchableBy(..) names a list that is read through a subquery used as a table,"
                                + " where no search can reach its rows. Select the list in the query that is searched.");
            }
            return searchable && field instanceof Field.Value value ? in(value.node()) : Skipped.CONDITION;
        }

        private Node in(Node value) {
            conditions++;
            subqueries += Nodes.contains(value, Subquery.class::isInstance) ? 1 : 0;
            values += 1 + Nodes.countValues(value);
            Kind kind = value.type().kind();
            Node text = kind == Kind.STRING
                    ? value
                    : Operation.of(
                            kind == Kind.UUID ? Operator.UUID_TEXT : Operator.NUMBER_TEXT, ValueType.STRING, value);
            return Operation.chain(
                    Operator.OR,
                    ValueType.BOOLEAN,
                    Lists.map(
                            spellings(word),
                            spelling -> Operation.test(
                                    Operator.LIKE_ESCAPED_INSENSITIVE,
                                    text,
                                    Patterns.around(Values.of(spelling, ValueType.STRING), true, true))));
        }

        /** Returns how many such words the limits allow. One always is, since the projection asked for its tests. */
        long timesWithin(RequestLimits limits) {
            long most = Math.min(limits.get(Limit.MAX_CONDITIONS) / conditions, limits.get(Limit.MAX_VALUES) / values);
            return Math.max(
                    1, subqueries == 0 ? most : Math.min(most, limits.get(Limit.MAX_LIST_CONDITIONS) / subqueries));
        }
    }
}
