package dev.rowloom.codegen.internal.model;

import dev.rowloom.codegen.internal.catalog.Builtin;
import dev.rowloom.spi.catalog.CatalogColumn;
import dev.rowloom.spi.catalog.CatalogTable;
import dev.rowloom.spi.catalog.CatalogType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The setting {@code typeOverrides}. Its values are parsed, so that a mistake shows here and not in generated code. */
final class TypeOverrides {

    private record Rule(Assignment entry, boolean byType, NamePattern pattern, JavaType type) {

        boolean matches(CatalogTable table, CatalogColumn column) {
            return byType
                    ? column.typeNames().stream().anyMatch(name -> pattern.matches(List.of(name)))
                    : pattern.matches(table.pathOf(column.name()));
        }
    }

    /**
     * The type that the user chose.
     *
     * @param byName whether the column was named, and not just its type
     */
    record Choice(JavaType type, boolean byName) {}

    private static final String BY_TYPE = "type:";
    private static final String WORD = "\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*";
    private static final String CLASS = WORD + "(?:\\." + WORD + ")+";
    private static final Pattern OF_CLASS =
            Pattern.compile("(enumOf|jsonOf)\\(\\s*(" + CLASS + "?)(?:\\.class)?\\s*\\)");
    private static final Pattern FLAG =
            Pattern.compile("booleanOf\\(\\s*\"?([^,\"]+?)\"?\\s*,\\s*\"?([^,\"]+?)\"?\\s*\\)");
    private static final Pattern NATIVE = Pattern.compile("nativeType\\(\\s*(?:\"(.+)\"|(.+?))\\s*\\)");
    private static final Pattern ARRAY = Pattern.compile("arrayOf\\((.+)\\)");
    private static final Pattern CUSTOM =
            Pattern.compile("(" + CLASS + ")\\.(" + WORD + ")\\s+as\\s+([\\p{javaJavaIdentifierPart}.<>,\\[\\] ]+)");

    private final List<Rule> rules = new ArrayList<>();
    private final Set<Rule> unused = new LinkedHashSet<>();

    TypeOverrides(List<String> entries) {
        for (String text : entries) {
            Assignment entry = Assignment.parse("typeOverrides", text);
            boolean byType = entry.key().startsWith(BY_TYPE);
            NamePattern pattern = new NamePattern(entry.key().substring(byType ? BY_TYPE.length() : 0));
            if (!byType && pattern.length() < 2) {
                throw entry.refusal("must start with table.column or with type:sqlType.");
            }
            rules.add(new Rule(entry, byType, pattern, parse(entry.value(), entry)));
        }
        rules.sort(Comparator.comparing(Rule::byType));
        unused.addAll(rules);
    }

    private static JavaType parse(String type, Assignment entry) {
        for (Builtin builtin : Builtin.values()) {
            if (builtin.name().equals(type)) {
                return new JavaType.Standard(builtin);
            }
        }
        Matcher match = OF_CLASS.matcher(type);
        if (match.matches()) {
            return match.group(1).equals("enumOf")
                    ? new JavaType.Enumerated(match.group(2), null, false)
                    : new JavaType.Document(match.group(2));
        }
        if (match.usePattern(FLAG).matches()) {
            return new JavaType.Flag(match.group(1), match.group(2));
        }
        if (match.usePattern(NATIVE).matches()) {
            return new JavaType.Native(Objects.requireNonNullElse(match.group(1), match.group(2)));
        }
        if (match.usePattern(ARRAY).matches()) {
            return new JavaType.Array(parse(match.group(1).strip(), entry), false);
        }
        if (match.usePattern(CUSTOM).matches()) {
            return new JavaType.Custom(match.group(1), match.group(2), match.group(3));
        }
        throw entry.refusal("gives no type. Use one of " + Arrays.toString(Builtin.values())
                + ", enumOf(com.acme.Status), jsonOf(com.acme.Address), booleanOf(Y, N), arrayOf(TYPE), nativeType(ltree),"
                + " or com.acme.Types.MONEY as com.acme.Money.");
    }

    @Nullable
    Choice find(CatalogTable table, CatalogColumn column) {
        List<Rule> matches =
                rules.stream().filter(rule -> rule.matches(table, column)).toList();
        matches.forEach(unused::remove);
        return matches.isEmpty()
                ? null
                : new Choice(fitted(matches.get(0).type, column.type()), !matches.get(0).byType);
    }

    /** The user's enum must be a native one wherever the column is. */
    private static JavaType fitted(JavaType type, CatalogType stored) {
        if (type instanceof JavaType.Enumerated own && stored instanceof CatalogType.Enumeration enumeration) {
            return new JavaType.Enumerated(own.className(), enumeration.declared(), false);
        }
        if (type instanceof JavaType.Array own && stored instanceof CatalogType.Array array) {
            return new JavaType.Array(fitted(own.element(), array.element()), own.optionalElements());
        }
        return type;
    }

    void requireAllUsed() {
        if (!unused.isEmpty()) {
            throw unused.iterator()
                    .next()
                    .entry
                    .refusal("matches no column of a generated table. Correct it, or remove it.");
        }
    }
}
