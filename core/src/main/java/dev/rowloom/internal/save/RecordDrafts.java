package dev.rowloom.internal.save;

import dev.rowloom.dynamic.Picked;
import dev.rowloom.internal.reflect.WrittenProperties;
import dev.rowloom.internal.request.Invalid;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what a record asks for. The projection's fields decide what is written, whatever else the record has. */
final class RecordDrafts {

    private final SaveJob job;

    private RecordDrafts(SaveJob job) {
        this.job = job;
    }

    static Draft of(SaveJob job, Level root, @Nullable Object record, String path) {
        if (record instanceof Picked<?>) {
            throw job.mistake(
                    "A Picked has only some of the fields, so it cannot be saved. Save the whole record, or use a patch.");
        }
        Draft draft = new RecordDrafts(job).row(root, record, path);
        draft.values.putAll(job.values());
        return draft;
    }

    private Draft row(Level level, @Nullable Object object, String path) {
        if (object == null) {
            throw Invalid.at(path, "It must not be null.");
        }
        Draft draft = new Draft(level, path);
        read(level.element, object, draft, path);
        return draft;
    }

    private void read(Part part, @Nullable Object value, Draft draft, String path) {
        if (part instanceof Part.Cell cell) {
            if (value != null && !cell.type().javaType().isInstance(value)) {
                throw job.mistake("The field \"" + path + "\" is of type "
                        + value.getClass().getSimpleName() + ", but " + cell.column() + " takes "
                        + cell.type().javaType().getSimpleName() + ". Change it, or leave it out with writable(..).");
            }
            draft.put(cell, Draft.valueOf(cell, value));
        } else if (part instanceof Part.Group group) {
            group(group, value, draft, path);
        } else if (part instanceof Part.Children children && children.single()) {
            draft.lists.put(children.level(), value == null ? List.of() : List.of(row(children.level(), value, path)));
        } else if (part instanceof Part.Children children) {
            list(children.level(), value, draft, path);
        } else if (part instanceof Part.Links links) {
            list(links.level(), value, draft, path);
        }
    }

    private void group(Part.Group group, @Nullable Object object, Draft draft, String path) {
        if (object == null) {
            draft.nulls.add(group);
            return;
        }
        if (!group.target().type().isInstance(object)) {
            throw job.mistake("It was given a " + object.getClass().getSimpleName() + " where its projection reads a "
                    + group.target().type().getSimpleName() + ". Give it that.");
        }
        for (Part.Member member : group.members()) {
            if (member.part() instanceof Part.Nothing) {
                continue;
            }
            String name = member.component().name();
            String place = Level.join(path, member.name());
            if (object instanceof Map<?, ?> map && !map.containsKey(name)) {
                throw Invalid.at(
                        place, "It is missing. A save needs every writable field, and a patch only those that change.");
            }
            Object value = WrittenProperties.valueOf(object, name);
            if (value == null
                    && group.pointer() != null
                    && member.part() instanceof Part.Cell cell
                    && cell.writable()) {
                throw Invalid.at(
                        place, "It must not be null, since it says which row is meant. That row must be saved first.");
            }
            read(member.part(), value, draft, place);
        }
    }

    private void list(Level level, @Nullable Object list, Draft draft, String path) {
        if (!(list instanceof Iterable<?> elements)) {
            throw Invalid.at(path, "It must be a list, and not null. An empty one removes every element.");
        }
        List<Draft> rows = new ArrayList<>();
        for (Object element : elements) {
            rows.add(row(level, element, path + "[" + rows.size() + "]"));
        }
        draft.lists.put(level, rows);
    }
}
