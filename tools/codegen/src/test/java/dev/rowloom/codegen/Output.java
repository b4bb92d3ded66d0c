package dev.rowloom.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.spi.catalog.DatabaseCatalog;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** One run's directory, whose classes a test can read, compile and use. */
final class Output {

    private static final String PROBE = """
            package db;

            import static db.Tables.*;
            import static dev.rowloom.Dsl.*;

            import java.util.List;

            public final class Probe {
                private Probe() {}

                public static Object run(dev.rowloom.QueryConnection db) {
                    %s
                }
            }
            """;

    private final Path root;
    private ClassLoader classes;

    Output(Path root) {
        this.root = root;
    }

    Codegen codegen() {
        return Codegen.of("db", root.resolve("src"));
    }

    Codegen from(Database database, String... includes) {
        return codegen().url(database.url()).includes(List.of(includes));
    }

    Codegen fromScript(String sql) throws IOException {
        return codegen().scripts(List.of(Files.writeString(root.resolve("schema.sql"), sql)));
    }

    Path file(String className) {
        return root.resolve("src/db/" + className + ".java");
    }

    String source(String className) throws IOException {
        return Files.readString(file(className));
    }

    /** Compiles the classes as ASCII and with no warning, beside a method with this body, and returns what that does. */
    Object run(QueryConnection db, String body) throws Exception {
        Path probe = Files.writeString(root.resolve("Probe.java"), PROBE.formatted(body));
        Path target = Files.createDirectories(root.resolve("classes"));
        List<String> arguments = new ArrayList<>(List.of(
                "-encoding",
                "US-ASCII",
                "-proc:none",
                "-Xlint:all,-classfile,-path",
                "-Xdoclint:all,-missing",
                "-Werror"));
        arguments.addAll(List.of("-d", target.toString(), "-cp", classPath(), probe.toString()));
        try (Stream<Path> files = Files.list(root.resolve("src/db"))) {
            files.forEach(file -> arguments.add(file.toString()));
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new));
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
        classes = new URLClassLoader(new URL[] {target.toUri().toURL()}, Output.class.getClassLoader());
        return classes.loadClass("db.Probe")
                .getMethod("run", QueryConnection.class)
                .invoke(null, db);
    }

    /** Returns a constant of the classes that {@link #run} compiled. */
    Table<?> table(String constant) throws ReflectiveOperationException {
        Field field = classes.loadClass("db.Tables").getField(constant);
        return (Table<?>) field.get(null);
    }

    /** Returns what verify-schema says of the classes that {@link #run} compiled. */
    List<String> differences(Database database) throws Exception {
        return differences(database, classes.loadClass("db.Tables"));
    }

    static List<String> differences(Database database, Class<?> constants) throws Exception {
        List<Table<?>> tables = new ArrayList<>();
        for (Field field : constants.getFields()) {
            tables.add((Table<?>) field.get(null));
        }
        assertThat(tables).isNotEmpty();
        try (Connection connection = database.pool().getConnection()) {
            return DatabaseCatalog.differences(connection, database.dialect(), tables);
        }
    }

    /** Core and the tests' own types, without the drivers, which would only slow the compiler. */
    private static String classPath() throws Exception {
        StringJoiner path = new StringJoiner(File.pathSeparator);
        for (Class<?> type : List.of(Table.class, Output.class, Nullable.class)) {
            path.add(Path.of(type.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString());
        }
        return path.toString();
    }
}
