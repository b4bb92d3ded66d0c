package dev.rowloom.codegen;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.testing.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The schema whose classes are kept in {@code src/test/generated}. */
final class Shop {

    static final Path MIGRATIONS = Path.of("src/test/resources/shop");
    static final Path KEPT = Path.of("src/test/generated");
    static final String PACKAGE = "dev.rowloom.codegen.shop";
    static final List<String> TABLES = List.of(
            "artist", "biography", "album", "track", "playlist*", "employee", "shelf", "handover", "discography");

    private static final Set<Dialect> LOADED = new HashSet<>();

    private Shop() {}

    static QueryConnection on(Database database) throws IOException {
        if (LOADED.add(database.dialect())) {
            for (String file : List.of("V1__catalogue.sql", "V2__sales.sql", "rows.sql")) {
                database.execute(Files.readString(MIGRATIONS.resolve(file))
                        .replace("${serial}", "$serial")
                        .split(";", -1));
            }
        }
        return database.db();
    }

    /** Returns the text of each of the package's files below a source root. */
    static Map<String, String> sourcesIn(Path root) throws IOException {
        Map<String, String> sources = new TreeMap<>();
        try (Stream<Path> files = Files.list(root.resolve(PACKAGE.replace('.', '/')))) {
            for (Path file : files.toList()) {
                sources.put(
                        file.getFileName().toString(), Files.readString(file).replace("\r\n", "\n"));
            }
        }
        return sources;
    }
}
