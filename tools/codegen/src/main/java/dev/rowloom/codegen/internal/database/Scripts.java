package dev.rowloom.codegen.internal.database;

import dev.rowloom.codegen.CodegenException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.resource.LoadableResource;
import org.jspecify.annotations.Nullable;

/** Shows plain scripts to Flyway as migrations, since it knows where each engine's statements end. */
final class Scripts implements ResourceProvider {

    /** What pg_dump writes for psql and for the roles of its own server, and mysqldump for replication. Each keeps its line. */
    private static final Pattern ONLY_OF_DUMPS = Pattern.compile(
            "(?m)^(?:\\\\(?:un)?restrict .*|ALTER .* OWNER TO .*;|(?:GRANT|REVOKE|ALTER DEFAULT PRIVILEGES) .*;|SET transaction_timeout .*;|SET @@GLOBAL\\..*;)$");

    private final List<LoadableResource> scripts = new ArrayList<>();

    Scripts(List<Path> files) {
        for (Path file : files) {
            try {
                scripts.add(new Script(
                        file,
                        "V" + (scripts.size() + 1) + "__script.sql",
                        ONLY_OF_DUMPS.matcher(Files.readString(file)).replaceAll("")));
            } catch (IOException e) {
                throw new CodegenException("Cannot read the script " + file.toAbsolutePath() + " ("
                        + e.getClass().getSimpleName() + "). Each of scripts must be a file of SQL in UTF-8.");
            }
        }
    }

    @Override
    public @Nullable LoadableResource getResource(String name) {
        return null; // asked only for a migration's .conf file
    }

    @Override
    public Collection<LoadableResource> getResources(String prefix, String[] suffixes) {
        return scripts.stream()
                .filter(script -> script.getFilename().startsWith(prefix)
                        && Stream.of(suffixes).anyMatch(script.getFilename()::endsWith))
                .toList();
    }

    private static final class Script extends LoadableResource {

        private final Path file;
        private final String migrationName;
        private final String sql;

        Script(Path file, String migrationName, String sql) {
            this.file = file;
            this.migrationName = migrationName;
            this.sql = sql;
        }

        @Override
        public Reader read() {
            return new StringReader(sql);
        }

        @Override
        public String getFilename() {
            return migrationName;
        }

        @Override
        public String getRelativePath() {
            return file.toString();
        }

        @Override
        public String getAbsolutePath() {
            return file.toAbsolutePath().toString();
        }

        @Override
        public String getAbsolutePathOnDisk() {
            return getAbsolutePath();
        }
    }
}
