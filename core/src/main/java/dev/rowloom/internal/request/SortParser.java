package dev.rowloom.internal.request;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.FieldPath;
import dev.rowloom.internal.tree.SortItem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads a sort: {@code path [asc|desc [nulls first|last]] [insensitive]}, repeated with commas, in any case. */
public final class SortParser {

    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");
    private static final List<String> MODES = modes();

    /** A field that can be sorted by, with the path that requests use and the one that Java does. */
    private record Sortable(String path, String javaPath, Field.Value field) {}

    private SortParser() {}

    /** Returns the keys. If the whole projection is {@code selected}, a key can be written as its alias. */
    public static List<SortItem> parse(Field.Group fields, String text, RequestLimits limits, boolean selected) {
        Invalid.requireWithin(limits, Limit.MAX_TEXT_LENGTH, text.length(), "sort", "characters");
        Invalid.requireWithin(
                limits, Limit.MAX_SORT_KEYS, text.chars().filter(c -> c == ',').count() + 1, "sort", "keys");
        List<Sortable> sortable = new ArrayList<>();
        collect(fields, "", "", sortable);
        Set<String> used = new HashSet<>();
        List<SortItem> sorts = new ArrayList<>();
        for (String clause : text.split(",", -1)) {
            String at = "sort[" + sorts.size() + "]";
            List<String> words = List.of(SPACE.split(Invalid.stripped(clause), -1));
            Sortable key = find(sortable, words.get(0), at);
            String mode = String.join(" ", words.subList(1, words.size())).toLowerCase(Locale.ROOT);
            if (!mode.isEmpty() && !MODES.contains(mode)) {
                throw Invalid.unknown(at, "way to sort", mode, MODES);
            }
            boolean insensitive = mode.endsWith("insensitive");
            if (!used.add(key.path + (insensitive ? " insensitive" : ""))) {
                throw Invalid.at(at, "The key \"" + key.path + "\" is repeated. Give it once.");
            }
            boolean byPath = selected && key.field.node().equals(key.field.stored());
            sorts.add(new SortItem(
                    byPath ? new FieldPath(key.javaPath) : key.field.node(),
                    mode.startsWith("desc")
                            ? SortItem.Direction.DESC
                            : mode.startsWith("asc") ? SortItem.Direction.ASC : SortItem.Direction.UNSTATED,
                    mode.contains("first")
                            ? SortItem.NullPlace.FIRST
                            : mode.contains("last") ? SortItem.NullPlace.LAST : SortItem.NullPlace.ENGINE,
                    insensitive,
                    selected && !byPath));
        }
        return sorts;
    }

    private static Sortable find(List<Sortable> sortable, String path, String at) {
        List<Sortable> exact =
                sortable.stream().filter(key -> key.path.equals(path)).toList();
        List<Sortable> found = exact.isEmpty()
                ? sortable.stream()
                        .filter(key -> key.path.equalsIgnoreCase(path))
                        .toList()
                : exact;
        if (found.isEmpty()
                && (path.startsWith("-") || path.equalsIgnoreCase("desc") || path.equalsIgnoreCase("asc"))) {
            throw new InvalidQueryException(
                    at,
                    "Write a direction after its field and a space, as in \"name desc\".",
                    Lists.map(sortable, Sortable::path));
        }
        if (found.size() != 1) {
            throw Invalid.unknown(at, "sortable field", path, Lists.map(sortable, Sortable::path));
        }
        return found.get(0);
    }

    private static void collect(Field.Group group, String path, String javaPath, List<Sortable> sortable) {
        for (Field.Member member : group.shown()) {
            if (member.canSort() && member.field() instanceof Field.Group inner) {
                collect(inner, path + member.name() + ".", javaPath + member.component() + ".", sortable);
            } else if (member.canSort()
                    && member.field() instanceof Field.Value value
                    && value.node().type().kind().isScalar()) {
                sortable.add(new Sortable(path + member.name(), javaPath + member.component(), value));
            }
        }
    }

    private static List<String> modes() {
        List<String> modes = new ArrayList<>();
        for (String direction : List.of("asc", "desc")) {
            for (String nulls : List.of("", " nulls first", " nulls last")) {
                modes.add(direction + nulls);
                modes.add(direction + nulls + " insensitive");
            }
        }
        return Lists.append(modes, "insensitive");
    }
}
