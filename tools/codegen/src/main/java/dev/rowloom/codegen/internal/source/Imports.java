package dev.rowloom.codegen.internal.source;

import dev.rowloom.codegen.CodegenException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The imports of one file. A class whose simple name means another keeps its package. */
final class Imports {

    private static final Pattern QUALIFIED = Pattern.compile(
            "((?:\\p{javaJavaIdentifierPart}+\\.)*\\p{javaJavaIdentifierPart}+)\\.(\\p{javaJavaIdentifierPart}+)");

    private final String packageName;
    private final Set<String> ownClasses;
    private final Map<String, String> bySimpleName = new HashMap<>();
    private final SortedSet<String> statics = new TreeSet<>();
    private final Set<String> fields = new HashSet<>();

    Imports(String packageName, Set<String> ownClasses) {
        this.packageName = packageName;
        this.ownClasses = ownClasses;
    }

    /** Returns a type, which may have type arguments, as this file can write it. */
    String type(String qualified) {
        return QUALIFIED
                .matcher(qualified)
                .replaceAll(name -> Matcher.quoteReplacement(shortest(name.group(1), name.group(2))));
    }

    private String shortest(String owner, String simpleName) {
        String meant =
                ownClasses.contains(simpleName) ? packageName : bySimpleName.computeIfAbsent(simpleName, key -> owner);
        return meant.equals(owner) ? simpleName : owner + "." + simpleName;
    }

    /** Notes a field of this file's class. In an expression, it hides a class, a package or a constant of its name. */
    void addField(String name) {
        fields.add(name);
    }

    /** Returns a class as this file can write it before a static member or a method reference. */
    String qualifier(String qualified) {
        for (String name : List.of(type(qualified), qualified)) {
            if (!fields.contains(firstPart(name))) {
                return name;
            }
        }
        throw new CodegenException("A column's field " + firstPart(qualified) + " hides the package of " + qualified
                + ", whose simple name is also taken. Give that column another name in names.");
    }

    String ownQualifier(String className) {
        return qualifier(packageName + "." + className);
    }

    private static String firstPart(String name) {
        return name.split("\\.", 2)[0];
    }

    /** Returns the name of a member of {@code SqlTypes}. */
    String sqlTypes(String member) {
        if (fields.contains(member)) {
            return qualifier("dev.rowloom.expr.SqlTypes") + "." + member;
        }
        statics.add("import static dev.rowloom.expr.SqlTypes." + member + ";\n");
        return member;
    }

    /** Returns the package clause and the imports. */
    String preamble() {
        SortedSet<String> types = new TreeSet<>();
        bySimpleName.forEach((name, owner) -> {
            if (!owner.equals("java.lang") && !owner.equals(packageName)) {
                types.add("import " + owner + "." + name + ";\n");
            }
        });
        return Stream.of("package " + packageName + ";\n", String.join("", statics), String.join("", types))
                .filter(block -> !block.isEmpty())
                .collect(Collectors.joining("\n", "", "\n"));
    }
}
