package dev.rowloom.codegen.internal.source;

import dev.rowloom.codegen.CodegenException;
import dev.rowloom.codegen.internal.model.JavaNames;
import dev.rowloom.codegen.internal.model.Model;
import java.util.stream.Collectors;

/** Writes the class of a table. */
final class TableSource {

    private static final int MOST_COMPONENTS = 254;

    private final Model.TableClass table;
    private final Imports imports;

    TableSource(Model.TableClass table, Imports imports) {
        this.table = table;
        this.imports = imports;
    }

    static String description(Model.TableClass table) {
        String name = (table.schema() == null ? "" : table.schema() + ".") + table.sqlName();
        return table.comment().isBlank() ? (table.view() ? "The view " : "The table ") + name + "." : table.comment();
    }

    String write(boolean withRecord) {
        table.fields().forEach(field -> imports.addField(field.name()));
        String name = table.className();
        String schema = table.schema() == null ? "" : JavaText.literal(table.schema()) + ", ";
        StringBuilder out = new StringBuilder(JavaText.javadoc("", description(table)));
        out.append("public final class " + name + " extends " + imports.type("dev.rowloom.table.Table") + "<" + name
                + "> {\n");
        table.fields().forEach(field -> out.append(field(field)));
        out.append("\n    " + name + "() {\n");
        out.append("        super(" + schema + JavaText.literal(table.sqlName()) + ", " + name + "::new);\n    }\n");
        table.relations().forEach(relation -> out.append(relation(relation)));
        return out.append(withRecord ? record() : "").append("}\n").toString();
    }

    private String record() {
        if (table.fields().size() > MOST_COMPONENTS) {
            throw new CodegenException("The table " + table.sqlName()
                    + " has more columns than a record can have. Add it to excludes, or turn records off.");
        }
        return table.fields().stream()
                .map(field -> {
                    String type =
                            imports.type(TypeSource.of(field.type(), imports).valueType());
                    // A null for a value that the database fills leaves it out of an insert.
                    if (field.optional()
                            || !(field.declaration().equals("column")
                                    || field.declaration().equals("primaryKey"))) {
                        String mark = "@" + imports.type("org.jspecify.annotations.Nullable") + " ";
                        type = type.endsWith("[]")
                                ? type.replace("[]", " " + mark + "[]")
                                : type.replaceFirst("^((?:[\\w$]+\\.)*)", "$1" + mark);
                    }
                    if (JavaNames.isTakenComponent(field.name())) {
                        throw new CodegenException("A record cannot have the component " + field.name() + " of "
                                + table.sqlName() + ". Give that column another name in names.");
                    }
                    return "            " + type + " " + field.name();
                })
                .collect(Collectors.joining(
                        ",\n",
                        "\n    /** A row, for {@code into}, inserts and updates. */\n    public record "
                                + table.className() + "Record(\n",
                        ") {}\n"));
    }

    private String field(Model.Field field) {
        TypeSource type = TypeSource.of(field.type(), imports);
        return JavaText.javadoc("    ", field.comment()) + "    public final " + imports.type(type.fieldType()) + " "
                + field.name() + " = " + field.declaration() + "(" + JavaText.literal(field.sqlName()) + ", "
                + type.expression(field.optional()) + ");\n";
    }

    private String relation(Model.Relation relation) {
        String name = JavaText.literal(relation.name());
        boolean many = true;
        String call;
        if (relation instanceof Model.Direct direct) {
            many = direct.kind() == Model.Kind.HAS_MANY;
            String method = switch (direct.kind()) {
                case BELONGS_TO -> "belongsTo";
                case HAS_ONE -> "hasOne";
                case HAS_MANY -> "hasMany";
            };
            call = method + "(" + name + ", " + direct.target() + "::new, " + condition(direct) + ")";
        } else {
            Model.Through through = (Model.Through) relation;
            call = "hasManyThrough(" + name + ", " + through.links() + "(), "
                    + imports.ownQualifier(through.linkClass()) + "::" + through.onward() + ")";
        }
        String type = many ? imports.type("dev.rowloom.table.Many") + "<" + relation.target() + ">" : relation.target();
        return "\n    public " + type + " " + relation.name() + "() {\n        return " + call + ";\n    }\n";
    }

    private static String condition(Model.Direct relation) {
        String target = JavaNames.variable(relation.target());
        StringBuilder lambda = new StringBuilder(target + " -> ");
        for (int i = 0; i < relation.ownFields().size(); i++) {
            String own = relation.ownFields().get(i);
            String equality = target + "." + relation.targetFields().get(i) + ".eq("
                    + (own.equals(target) ? "this." : "") + own + ")";
            lambda.append(i == 0 ? equality : ".and(" + equality + ")");
        }
        return lambda.toString();
    }
}
