package dev.rowloom.internal.save;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.reflect.WrittenProperties;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Target;
import dev.rowloom.internal.type.Kind;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A JSON merge patch, checked against a projection: what it asks of the rows, and what it makes of the record. */
final class Patch {

    /** The record cannot be made without its database, as when its constructor needs a value that is computed. */
    static final class Incomplete extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** Makes the patched value of a field from the current one. */
    private interface Overlay {
        @Nullable
        Object on(@Nullable Object current, Predicate<Draft> isStored);
    }

    private final PatchValues values;
    private final Draft draft;
    private final Overlay overlay;

    Patch(SaveJob job, Level root, String json, RequestPolicy policy) {
        this.values = new PatchValues(policy);
        this.draft = new Draft(root, "");
        Object parsed = JsonValues.parse(json, "", policy.limits());
        if (!(parsed instanceof Map<?, ?>)) {
            throw Invalid.at("", "A patch must be a JSON object, with the fields that change.");
        }
        this.overlay = read(root.element, parsed, draft, "");
        draft.values.putAll(job.values());
    }

    Draft draft() {
        return draft;
    }

    /** Returns the record as it will be. A field that only the database can fill is null there, or zero. */
    Object applyTo(Object current, Predicate<Draft> isStored) {
        return Objects.requireNonNull(overlay.on(current, isStored));
    }

    private Overlay read(Part part, @Nullable Object given, Draft row, String path) {
        if (part instanceof Part.Cell cell) {
            return cell(cell, given, row, path);
        }
        if (part instanceof Part.Group group) {
            return given == null ? cleared(group, row, path) : object(group, given, row, path);
        }
        if (part instanceof Part.Children children && children.single()) {
            Overlay list = list(children.level(), given == null ? List.of() : List.of(given), row, index -> path);
            return (current, isStored) -> {
                List<?> patched =
                        (List<?>) Objects.requireNonNull(list.on(current == null ? null : List.of(current), isStored));
                return patched.isEmpty() ? null : patched.get(0);
            };
        }
        if (!(given instanceof List<?> elements)) {
            throw Invalid.at(path, "It must be an array. An empty one removes every element.");
        }
        Level level = part instanceof Part.Links links ? links.level() : ((Part.Children) part).level();
        return list(level, elements, row, index -> path + "[" + index + "]");
    }

    private Overlay cell(Part.Cell cell, @Nullable Object given, Draft row, String path) {
        Column column = cell.column();
        if (given == null && !column.type().optional() && column.role() != Column.Role.GENERATED_KEY) {
            throw mustNotBeNull(path);
        }
        if (given instanceof Map<?, ?> && cell.type().kind() == Kind.JSON) {
            row.merges.put(
                    column, stored -> Draft.valueOf(cell, values.merged((String) stored, given, cell.type(), path)));
            return (current, isStored) -> values.merged(values.textOf(current, cell.type()), given, cell.type(), path);
        }
        Object value = given == null ? null : values.convert(given, cell.type(), path);
        row.put(cell, Draft.valueOf(cell, value));
        return (current, isStored) -> value;
    }

    private Overlay cleared(Part.Group group, Draft row, String path) {
        List<Column> columns = group.cleared();
        if (columns.isEmpty()
                || columns.stream().anyMatch(column -> !column.type().optional())) {
            throw mustNotBeNull(path);
        }
        row.nulls.add(group);
        return (current, isStored) -> null;
    }

    private Overlay object(Part.Group group, Object given, Draft row, String path) {
        if (!(given instanceof Map<?, ?> members)) {
            throw Invalid.at(path, "It must be an object.");
        }
        Map<String, Part.Member> reachable = new LinkedHashMap<>();
        group.members().stream()
                .filter(member -> reaches(member.part(), row.level))
                .forEach(member -> reachable.put(member.name(), member));
        Map<String, Overlay> patched = new HashMap<>();
        members.forEach((key, value) -> {
            String place = Level.join(path, Invalid.shown((String) key));
            Part.Member member = reachable.get(key);
            if (member == null) {
                throw Invalid.unknown(place, "writable field", (String) key, reachable.keySet());
            }
            Target.Component component = member.component();
            boolean generated =
                    member.part() instanceof Part.Cell cell && cell.column().role() == Column.Role.GENERATED_KEY;
            if (value == null
                    && !generated
                    && (group.pointer() != null || (component.nonNull() && component.type() != Optional.class))) {
                throw mustNotBeNull(place);
            }
            patched.put(component.name(), read(member.part(), value, row, place));
        });
        if (group.pointer() != null) {
            for (Part.Member member : reachable.values()) {
                if (!members.containsKey(member.name())) {
                    throw Invalid.at(
                            Level.join(path, member.name()), "It is required, since it says which row is meant.");
                }
            }
        }
        return (current, isStored) -> {
            Object base = group.pointer() == null || isSameTarget(group, patched, current, isStored) ? current : null;
            return make(group, patched, base, isStored, path);
        };
    }

    /** The key of an element says which one is meant, and that of the root is no client's to choose. */
    private static boolean reaches(Part part, Level level) {
        if (part instanceof Part.Group group) {
            return group.members().stream().anyMatch(member -> reaches(member.part(), level));
        }
        if (part instanceof Part.Cell cell) {
            return cell.writable()
                    || (level.path.isEmpty()
                            ? cell.column().equals(level.version)
                            : level.key.contains(cell.column()) || level.toParent != null);
        }
        return !(part instanceof Part.Nothing);
    }

    private static boolean isSameTarget(
            Part.Group group, Map<String, Overlay> key, @Nullable Object current, Predicate<Draft> isStored) {
        return current != null
                && group.members().stream()
                        .map(member -> member.component().name())
                        .filter(key::containsKey)
                        .allMatch(name -> Objects.equals(
                                Objects.requireNonNull(key.get(name)).on(null, isStored),
                                WrittenProperties.valueOf(current, name)));
    }

    private Overlay list(Level level, List<?> elements, Draft parent, IntFunction<String> paths) {
        List<Draft> rows = new ArrayList<>();
        List<Overlay> overlays = new ArrayList<>();
        for (Object element : elements) {
            Draft row = new Draft(level, paths.apply(rows.size()));
            if (element == null) {
                throw mustNotBeNull(row.path);
            }
            overlays.add(read(level.element, element, row, row.path));
            rows.add(row);
        }
        parent.lists.put(level, rows);
        boolean single = parent.level.lists.contains(new Part.Children(level, true));
        return (current, isStored) -> {
            Map<List<Node>, Object> byKey = new HashMap<>();
            for (Object element : current instanceof Iterable<?> stored ? stored : List.of()) {
                byKey.put(single ? List.of() : keyOf(level, keyDraft(level, element)), element);
            }
            List<@Nullable Object> patched = new ArrayList<>();
            for (int i = 0; i < rows.size(); i++) {
                boolean kept = level.toParent == null || isStored.test(rows.get(i));
                Object same = kept ? byKey.get(single ? List.<Node>of() : keyOf(level, rows.get(i))) : null;
                if (kept && same == null && level.toParent != null) {
                    throw new Incomplete(); // it comes from another parent
                }
                patched.add(overlays.get(i).on(same, isStored));
            }
            return patched;
        };
    }

    private static Draft keyDraft(Level level, Object element) {
        Draft key = new Draft(level, "");
        addKey(level.element, element, key);
        return key;
    }

    private static void addKey(Part part, @Nullable Object value, Draft key) {
        if (part instanceof Part.Cell cell && key.level.key.contains(cell.column())) {
            key.put(cell, Draft.valueOf(cell, value));
        } else if (part instanceof Part.Group group && value != null) {
            group.members()
                    .forEach(member -> addKey(
                            member.part(),
                            WrittenProperties.valueOf(value, member.component().name()),
                            key));
        }
    }

    private static List<Node> keyOf(Level level, Draft row) {
        return Lists.map(level.key, column -> Keys.comparable(row.keyValue(column)));
    }

    private static Object make(
            Part.Group group,
            Map<String, Overlay> patched,
            @Nullable Object current,
            Predicate<Draft> isStored,
            String path) {
        Target target = group.target();
        Map<String, @Nullable Object> components = new LinkedHashMap<>();
        for (Part.Member member : group.members()) {
            Target.Component component = member.component();
            Object value = current == null ? null : WrittenProperties.valueOf(current, component.name());
            Overlay overlay = patched.get(component.name());
            value = overlay == null ? value : overlay.on(value, isStored);
            components.put(
                    component.name(),
                    component.type() == Optional.class
                            ? Optional.ofNullable(value)
                            : value == null ? blank(component, member.part()) : value);
        }
        if (target.style() == Target.Style.MAP) {
            return components;
        }
        MethodHandle constructor = target.style() == Target.Style.FUNCTION ? target.constructor() : null;
        if (target.style() == Target.Style.FUNCTION && constructor == null) {
            throw new Incomplete();
        }
        try {
            @Nullable Object[] arguments = components.values().toArray();
            return constructor == null
                    ? target.factory().create(arguments)
                    : constructor.invokeWithArguments(arguments);
        } catch (Error e) {
            throw e;
        } catch (Throwable refusal) {
            if (current == null && patched.size() < components.size()) {
                throw new Incomplete();
            }
            // The constructor's own message may quote a value.
            throw new InvalidQueryException(path, "Its values do not make a valid object.", List.of(), refusal);
        }
    }

    private static @Nullable Object blank(Target.Component component, Part part) {
        if (component.type() == List.class && !(part instanceof Part.Cell)) {
            return List.of();
        }
        return component.type().isPrimitive() ? Array.get(Array.newInstance(component.type(), 1), 0) : null;
    }

    private static InvalidQueryException mustNotBeNull(String path) {
        return Invalid.at(path, "It must not be null.");
    }
}
