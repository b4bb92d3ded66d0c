package dev.rowloom.codegen.internal.database;

import dev.rowloom.codegen.CodegenException;
import dev.rowloom.internal.request.search.SearchOptions;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import liquibase.Liquibase;
import liquibase.Scope;
import liquibase.UpdateSummaryEnum;
import liquibase.database.Database;
import liquibase.database.DatabaseFactory;
import liquibase.database.jvm.JdbcConnection;
import liquibase.resource.DirectoryResourceAccessor;
import liquibase.resource.Resource;
import liquibase.resource.ResourceAccessor;
import liquibase.ui.LoggerUIService;

/** Runs a changelog of Liquibase's. */
@SuppressWarnings("try") // Liquibase declares that close throws any exception
final class Changelogs {

    /** It tells of a database that the user never sees. Its failures are also thrown. */
    private static final Logger LOG = Logger.getLogger("liquibase");

    /** Takes a path as Spring Boot's changelogs write it. */
    private static final class OnClassPath extends DirectoryResourceAccessor {

        OnClassPath(Path root) throws FileNotFoundException {
            super(root);
        }

        private static String plain(String path) {
            return path.replaceFirst("^classpath\\*?:/?", "");
        }

        @Override
        public List<Resource> getAll(String path) throws IOException {
            return super.getAll(plain(path));
        }

        @Override
        public List<Resource> search(String path, SearchOptions options) throws IOException {
            return super.search(plain(path), options);
        }
    }

    private Changelogs() {}

    static void run(Path changelog, Map<String, String> parameters, Connector connector) {
        LOG.setLevel(Level.OFF);
        Path file = changelog.toAbsolutePath().normalize();
        Path root = rootOf(file);
        try (Connection connection = connector.open();
                ResourceAccessor files = new OnClassPath(root)) {
            Map<String, Object> settings = Map.of(
                    Scope.Attr.resourceAccessor.name(),
                    files,
                    Scope.Attr.ui.name(),
                    new LoggerUIService(),
                    "liquibase.analytics.enabled",
                    false);
            Scope.child(settings, () -> {
                Database database =
                        DatabaseFactory.getInstance().findCorrectDatabaseImplementation(new JdbcConnection(connection));
                Liquibase liquibase = new Liquibase(root.relativize(file).toString(), files, database);
                liquibase.setShowSummary(UpdateSummaryEnum.OFF);
                parameters.forEach(liquibase::setChangeLogParameter);
                liquibase.update();
            });
        } catch (Exception e) {
            throw new CodegenException(
                    "Liquibase cannot build the schema: " + connector.describe(e, parameters.values()));
        }
    }

    /** A changelog includes others by their place on the class path. */
    private static Path rootOf(Path file) {
        return Stream.iterate(file.getParent(), Objects::nonNull, Path::getParent)
                .filter(directory -> directory.endsWith("resources"))
                .findFirst()
                .orElse(Objects.requireNonNull(file.getParent()));
    }
}
