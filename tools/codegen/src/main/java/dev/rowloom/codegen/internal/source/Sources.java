package dev.rowloom.codegen.internal.source;

import dev.rowloom.codegen.internal.model.Model;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;

/** Writes the files of a model. They use only Rowloom's public API, since users keep them across its versions. */
public final class Sources {

    /** The type is made once, since a table's fields are made anew for each relation and alias. */
    private static final String ENUM = """
            public enum %1$s {
            %2$s;

                private static final %3$s sqlType =
                        %4$s(%5$s, %1$s.class, value -> value.label);

                private final String label;

                %1$s(String label) {
                    this.label = label;
                }

                /** Returns the type of a column, a value or a fragment that holds this enum. */
                public static %3$s sqlType() {
                    return sqlType;
                }

                /** Returns the label that the database stores. */
                public String label() {
                    return label;
                }
            }
            """;

    private final SortedMap<String, String> texts = new TreeMap<>();
    private final String packageName;
    private final Set<String> classNames = new HashSet<>(Set.of("Tables"));

    private Sources(String packageName) {
        this.packageName = packageName;
    }

    /** Returns the text of each file, by the name of its class. */
    public static SortedMap<String, String> of(String packageName, Model model, boolean records) {
        Sources sources = new Sources(packageName);
        model.tables().forEach(table -> sources.classNames.add(table.className()));
        model.enums().forEach(type -> sources.classNames.add(type.className()));
        model.tables()
                .forEach(table ->
                        sources.add(table.className(), imports -> new TableSource(table, imports).write(records)));
        model.enums().forEach(type -> sources.add(type.className(), imports -> enumClass(type, imports)));
        sources.add("Tables", imports -> constants(model.tables()));
        return sources.texts;
    }

    private void add(String className, Function<Imports, String> writer) {
        Imports imports = new Imports(packageName, classNames);
        String body = writer.apply(imports);
        texts.put(className, JavaText.ascii(imports.preamble() + body));
    }

    private static String enumClass(Model.EnumClass type, Imports imports) {
        StringJoiner constants = new StringJoiner(",\n");
        type.labels().forEach((name, label) -> constants.add("    " + name + "(" + JavaText.literal(label) + ")"));
        String name = type.className();
        return JavaText.javadoc("", "The enum " + type.sqlName() + ".")
                + ENUM.formatted(
                        name,
                        constants,
                        imports.type("dev.rowloom.expr.SqlType<" + name + ", dev.rowloom.expr.Expr<" + name + ">>"),
                        imports.sqlTypes("nativeEnumOf"),
                        JavaText.literal(type.sqlName()));
    }

    private static String constants(List<Model.TableClass> tables) {
        StringBuilder out =
                new StringBuilder("/** The tables and views of the schema. */\npublic final class Tables {\n");
        for (Model.TableClass table : tables.stream()
                .sorted(Comparator.comparing(Model.TableClass::constant))
                .toList()) {
            out.append(JavaText.javadoc("    ", table.comment()));
            out.append("    public static final " + table.className() + " " + table.constant() + " = new "
                    + table.className() + "();\n");
        }
        return out.append("\n    private Tables() {}\n}\n").toString();
    }
}
