package dev.rowloom.codegen.internal.model;

import dev.rowloom.spi.catalog.CatalogType;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Makes a Java enum for each enum of the database that a column uses. */
final class Enums {

    private static final Pattern LABEL = Pattern.compile("[^\\\\\\p{Cntrl}]*[^\\\\\\p{Cntrl} ]");

    private final Map<CatalogType.Enumeration, Model.EnumClass> classes = new LinkedHashMap<>();
    private final String packageName;
    private final ClassNames classNames;

    Enums(String packageName, ClassNames classNames) {
        this.packageName = packageName;
        this.classNames = classNames;
    }

    /** Tells whether {@code nativeEnumOf} takes these labels. */
    static boolean allows(List<String> labels) {
        Set<String> letters = new HashSet<>();
        return !labels.isEmpty()
                && labels.stream()
                        .allMatch(label -> LABEL.matcher(label).matches()
                                && letters.add(JavaNames.withoutAccents(label).toUpperCase(Locale.ROOT)));
    }

    JavaType typeOf(CatalogType.Enumeration stored) {
        String className = classes.computeIfAbsent(stored, this::declare).className();
        return new JavaType.Enumerated(packageName + "." + className, stored.declared(), true);
    }

    private Model.EnumClass declare(CatalogType.Enumeration stored) {
        Scope constants = Scope.ofMembers();
        Map<String, String> labels = new LinkedHashMap<>();
        for (String label : stored.labels()) {
            labels.put(constants.claim(JavaNames.constant(spelledOut(label))), label);
        }
        return new Model.EnumClass(classNames.ofEnum(stored), stored.declared(), labels);
    }

    /** A+ and A- must not be told apart by a number alone. */
    private static String spelledOut(String label) {
        return label.replace("+", " plus ")
                .replaceAll("^-|-$", " minus ")
                .replace("<", " less ")
                .replace(">", " greater ")
                .replace("=", " equal ");
    }

    List<Model.EnumClass> classes() {
        return List.copyOf(classes.values());
    }
}
