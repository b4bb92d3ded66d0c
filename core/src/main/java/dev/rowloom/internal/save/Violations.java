package dev.rowloom.internal.save;

import dev.rowloom.DatabaseException;
import dev.rowloom.FailureKind;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.execution.RecordValidator;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.write.BrokenConstraints;
import dev.rowloom.internal.write.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Words what a validator or the database refuses as a problem of the client's own field. */
final class Violations {

    private static final int MOST_SHOWN = 20;

    private Violations() {}

    static void requireValid(@Nullable RecordValidator validator, Level root, @Nullable Object record, String path) {
        if (validator == null || record == null) {
            return;
        }
        SortedMap<String, SortedSet<String>> problems = new TreeMap<>();
        for (RecordValidator.Violation violation : validator.validate(record)) {
            String field = pathOf(root.element, violation.path(), path);
            if (field != null) {
                problems.computeIfAbsent(field, first -> new TreeSet<>()).add(sentence(violation.message()));
            }
        }
        if (!problems.isEmpty()) {
            String first = problems.firstKey();
            throw Invalid.at(
                    first,
                    problems.entrySet().stream()
                            .limit(MOST_SHOWN)
                            .map(each -> (each.getKey().equals(first) ? "" : each.getKey() + ": ")
                                    + String.join(" ", each.getValue()))
                            .collect(Collectors.joining(" ")));
        }
    }

    private static String sentence(String message) {
        return message.endsWith(".") ? message : message + ".";
    }

    /** Returns a path in JSON's names, or null if it leads to a field that is not written, which no client could mend. */
    private static @Nullable String pathOf(Part part, List<Object> steps, String path) {
        if (part instanceof Part.Nothing
                || (part instanceof Part.Cell cell
                        && (!cell.writable() || cell.column().role() == Column.Role.GENERATED_KEY))) {
            return null;
        }
        if (steps.isEmpty()) {
            return path;
        }
        List<Object> rest = steps.subList(1, steps.size());
        if (part instanceof Part.Children children && children.single()) {
            return pathOf(children.level().element, steps, path);
        }
        if (part instanceof Part.Children || part instanceof Part.Links) {
            Level level = part instanceof Part.Links links ? links.level() : ((Part.Children) part).level();
            return steps.get(0) instanceof Integer index
                    ? pathOf(level.element, rest, path + "[" + index + "]")
                    : pathOf(level.element, steps, path);
        }
        for (Part.Member member : part instanceof Part.Group group ? group.members() : List.<Part.Member>of()) {
            if (member.component().name().equals(steps.get(0))) {
                return pathOf(member.part(), rest, Level.join(path, member.name()));
            }
        }
        return path; // inside a document, or a test of the whole object
    }

    /** Returns a broken constraint as a problem of the field that the patch has for it, and any other failure as it is. */
    static RuntimeException explain(RuntimeException failure, SaveWrites writes, Writer writer) {
        DatabaseException cause = failure instanceof InvalidQueryException
                ? null
                : DatabaseException.from(failure).orElse(null);
        if (cause == null || !cause.kind().isIntegrityViolation()) {
            return failure;
        }
        Level failed = writes.failedLevel();
        if (failed != null && writes.failedToDelete()) {
            return new InvalidQueryException(
                    failed.path, "An element cannot be removed while other rows refer to it.", List.of(), failure);
        }
        String problem = BrokenConstraints.problemOf(cause.kind());
        for (Level level : failed == null ? writes.plan().changes.keySet() : Set.of(failed)) {
            List<Change> written = writes.plan().changes.getOrDefault(level, List.of()).stream()
                    .filter(Change::isWritten)
                    .toList();
            List<Column> columns = BrokenConstraints.columnsOf(
                    writer, cause, level.table, level.fields.keySet(), Lists.map(written, Violations::writtenBy));
            for (Column column : columns) {
                List<Change> suspects = written.stream()
                        .filter(change ->
                                writtenBy(change).containsKey(column) != (cause.kind() == FailureKind.NOT_NULL))
                        .filter(change -> change.stored == null || cause.kind() != FailureKind.NOT_NULL)
                        .toList();
                if (!suspects.isEmpty()) {
                    String path = suspects.size() == 1
                            ? suspects.get(0).draft.pathOf(column)
                            : Level.join(level.path, level.fields.getOrDefault(column, ""));
                    return new InvalidQueryException(path, problem, List.of(), failure);
                }
            }
        }
        // A column that no field could have filled is the program's to mend.
        return cause.kind() == FailureKind.NOT_NULL
                ? failure
                : new InvalidQueryException(failed == null ? "" : failed.path, problem, List.of(), failure);
    }

    private static Map<Column, Node> writtenBy(Change change) {
        Map<Column, Node> values = new LinkedHashMap<>(change.values);
        if (change.stored != null) {
            values.keySet().retainAll(change.differing);
        }
        return values;
    }
}
