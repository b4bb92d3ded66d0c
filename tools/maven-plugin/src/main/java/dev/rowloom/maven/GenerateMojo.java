package dev.rowloom.maven;

import dev.rowloom.codegen.Codegen;
import dev.rowloom.codegen.CodegenException;
import dev.rowloom.codegen.CodegenResult;
import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/**
 * Generates table classes from a schema, and adds them to the project's sources. The JDBC driver comes from the project's
 * dependencies, of any scope.
 */
@Mojo(
        name = "generate",
        defaultPhase = LifecyclePhase.GENERATE_SOURCES,
        requiresDependencyResolution = ResolutionScope.TEST,
        threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the fields
public final class GenerateMojo extends AbstractMojo {

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    MavenProject project;

    /** The package of the classes, which no other execution may share. */
    @Parameter(required = true)
    String packageName;

    /** The source root to write to. */
    @Parameter(defaultValue = "${project.build.directory}/generated-sources/rowloom", required = true)
    File outputDirectory;

    /** The JDBC URL of a live database or, beside migrations or scripts, of where the throw-away database is made. */
    @Parameter(property = "rowloom.url")
    @Nullable
    String url;

    /** The database's user. */
    @Parameter(property = "rowloom.user")
    @Nullable
    String user;

    /** The user's password. */
    @Parameter(property = "rowloom.password", defaultValue = "${env.ROWLOOM_PASSWORD}")
    @Nullable
    String password;

    /** The directories of Flyway's SQL migrations. */
    @Parameter
    List<File> migrations = List.of();

    /** The SQL files that make the schema, in order. */
    @Parameter
    List<File> scripts = List.of();

    /** The values of Flyway's placeholders, each as {@code name=value}. */
    @Parameter
    List<String> placeholders = List.of();

    /** The schemas to read. The default is the connection's own. */
    @Parameter
    List<String> schemas = List.of();

    /** The tables to generate, where a star is any text. The default is all. */
    @Parameter
    List<String> includes = List.of();

    /** The tables to leave out. */
    @Parameter
    List<String> excludes = List.of();

    /** The types of columns, each as {@code table.column=TYPE} or {@code type:sqlType=TYPE}. */
    @Parameter
    List<String> typeOverrides = List.of();

    /** Java names, each as {@code table=Class}, {@code table.column=field} or {@code table.relation()=method}. */
    @Parameter
    List<String> names = List.of();

    /** The keys of views and of tables that have none, each as {@code table=column} or {@code table=first,second}. They must be unique. */
    @Parameter
    List<String> primaryKeys = List.of();

    /** The keys, each as {@code table.column}, that a default or a trigger fills and an insert can return. */
    @Parameter
    List<String> generatedKeys = List.of();

    /** The columns, each as {@code table.column} with patterns, that never hold null though the catalog allows it. */
    @Parameter
    List<String> requiredColumns = List.of();

    /** The columns, each as {@code table.column} with patterns, that are optional though the catalog says {@code not null}. */
    @Parameter
    List<String> optionalColumns = List.of();

    /** Foreign keys that the database lacks, each as {@code table.column=target}, or as a pattern such as {@code *_id} for the columns that are named after their target. */
    @Parameter
    List<String> relations = List.of();

    /** What to cut from the start of tables' names, such as {@code wp_}, in the names of classes and relations. */
    @Parameter
    List<String> tablePrefixes = List.of();

    /** The end of each table class's name. */
    @Parameter
    @Nullable
    String classSuffix;

    /** Whether each table's class has a record of its columns inside it. */
    @Parameter(defaultValue = "false")
    boolean records;

    /** Liquibase's changelog, in place of migrations. */
    @Parameter
    @Nullable
    File changelog;

    /** Whether to keep the output of an earlier run, and not reach the database. That output is still compiled. */
    @Parameter(property = "rowloom.skip", defaultValue = "false")
    boolean skip;

    @Override
    public void execute() throws MojoFailureException {
        project.addCompileSourceRoot(outputDirectory.getPath());
        if (skip) {
            getLog().info("Skipped. The classes of an earlier run are kept.");
            return;
        }
        try {
            CodegenResult result = Codegen.of(packageName, outputDirectory.toPath())
                    .url(url)
                    .user(user)
                    .password(password)
                    .migrations(given(migrations).stream().map(File::toPath).toList())
                    .scripts(given(scripts).stream().map(File::toPath).toList())
                    .placeholders(given(placeholders))
                    .schemas(given(schemas))
                    .includes(given(includes))
                    .excludes(given(excludes))
                    .typeOverrides(given(typeOverrides))
                    .names(given(names))
                    .primaryKeys(given(primaryKeys))
                    .generatedKeys(given(generatedKeys))
                    .requiredColumns(given(requiredColumns))
                    .optionalColumns(given(optionalColumns))
                    .relations(given(relations))
                    .tablePrefixes(given(tablePrefixes))
                    .classSuffix(classSuffix)
                    .records(records)
                    .changelog(changelog == null ? null : changelog.toPath())
                    .drivers(projectDependencies())
                    .generate();
            result.warnings().forEach(getLog()::warn);
            getLog().info(result.summary());
        } catch (CodegenException e) {
            throw new MojoFailureException(e.getMessage(), e);
        }
    }

    /** Maven gives null for an empty element, such as one whose property is not set. */
    private static <T> List<T> given(List<T> values) {
        return values.stream().filter(Objects::nonNull).toList();
    }

    /** The loader is left open, since drivers and Testcontainers load classes from their own threads until Maven ends. */
    private ClassLoader projectDependencies() throws MojoFailureException {
        List<URL> urls = new ArrayList<>();
        for (Artifact artifact : project.getArtifacts()) {
            if (artifact.getFile() != null) {
                try {
                    urls.add(artifact.getFile().toURI().toURL());
                } catch (MalformedURLException e) {
                    throw new MojoFailureException("The dependency " + artifact + " has no usable path.", e);
                }
            }
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
