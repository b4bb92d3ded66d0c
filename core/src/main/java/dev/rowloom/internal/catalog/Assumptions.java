package dev.rowloom.internal.catalog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answers that a plan was given about the database. It is right wherever they hold. */
public final class Assumptions {

    public static final Assumptions NONE = new Assumptions(List.of(), List.of());

    private final List<String> names;
    private final List<@Nullable StoredTable> tables;

    private Assumptions(List<String> names, List<@Nullable StoredTable> tables) {
        this.names = names;
        this.tables = tables;
    }

    /** Passes on the questions of one planning, and notes the answers. */
    public static final class Recorder implements SchemaFacts {
        private final SchemaFacts facts;
        private final Map<String, @Nullable StoredTable> answers = new LinkedHashMap<>();

        public Recorder(SchemaFacts facts) {
            this.facts = facts;
        }

        @Override
        public @Nullable StoredTable named(String name) {
            if (!answers.containsKey(name)) {
                answers.put(name, facts.named(name));
            }
            return answers.get(name);
        }

        public Assumptions assumptions() {
            return new Assumptions(List.copyOf(answers.keySet()), new ArrayList<>(answers.values()));
        }
    }

    public List<String> names() {
        return names;
    }

    @SuppressWarnings("ReferenceEquality") // a connection keeps one instance of equal tables
    public boolean holdIn(SchemaFacts facts) {
        for (int i = 0; i < names.size(); i++) {
            if (facts.named(names.get(i)) != tables.get(i)) {
                return false;
            }
        }
        return true;
    }

    /** Returns another database's answers to the same questions. */
    public Assumptions in(SchemaFacts facts) {
        Recorder recorder = new Recorder(facts);
        names.forEach(recorder::named);
        return recorder.assumptions();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Assumptions assumed && names.equals(assumed.names) && tables.equals(assumed.tables);
    }

    @Override
    public int hashCode() {
        return tables.stream()
                .mapToInt(System::identityHashCode)
                .reduce(names.hashCode(), (hash, next) -> hash * 31 + next);
    }
}
