package dev.rowloom.codegen.internal.model;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A dotted name with stars, which matches the end of a path such as schema, table and column. */
final class NamePattern {

    private final List<Pattern> parts;

    NamePattern(String pattern) {
        this.parts = Stream.of(pattern.strip().split("\\.", -1))
                .map(part ->
                        Stream.of(part.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*")))
                .map(regex -> Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL))
                .toList();
    }

    int length() {
        return parts.size();
    }

    boolean matches(List<String> path) {
        int skipped = path.size() - parts.size();
        return skipped >= 0
                && IntStream.range(0, parts.size())
                        .allMatch(
                                i -> parts.get(i).matcher(path.get(skipped + i)).matches());
    }
}
