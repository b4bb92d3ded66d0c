package dev.rowloom.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.reflection;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.resource;

import com.jayway.jsonpath.JsonPath;
import dev.rowloom.QueryConnection;
import dev.rowloom.spring.internal.config.RowloomProperties;
import dev.rowloom.spring.sample.ShopQueries;
import dev.rowloom.spring.sample.StoreApplication;
import dev.rowloom.spring.sample.Tables;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.sql.DataSource;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.FileSystemGeneratedFiles;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.context.aot.AotApplicationContextInitializer;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.javapoet.ClassName;
import org.springframework.jdbc.support.JdbcTransactionManager;

/** Runs Spring's ahead-of-time processing on the JVM. No native image is built. */
class AheadOfTimeTest {

    @AutoConfigurationPackage(basePackageClasses = StoreApplication.class)
    @ImportAutoConfiguration({RowloomAutoConfiguration.class, ReplicaAutoConfiguration.class})
    @Import(DataSourcesTest.Two.class)
    static class Processed {}

    /** Runs in the class loader of the generated code. */
    public static final class Run implements Function<String, List<Integer>> {
        @Override
        public List<Integer> apply(String initializer) {
            try (GenericApplicationContext context = new GenericApplicationContext()) {
                context.setClassLoader(getClass().getClassLoader());
                AotApplicationContextInitializer.forInitializerClasses(initializer)
                        .initialize(context);
                context.refresh();
                Shops.add(context.getBean(QueryConnection.class), 1);
                Shops.add(context.getBean("salesEuQueryConnection", QueryConnection.class), 2);
                return Stream.of("ordersDataSource", "salesEu")
                        .flatMap(name -> Shops.ids(context.getBean(name, DataSource.class)).stream())
                        .toList();
            }
        }
    }

    @TempDir
    static Path output;

    private static RuntimeHints hints;
    private static String initializer;

    @BeforeAll
    static void process() throws ReflectiveOperationException {
        // Spring Framework 7 renamed the class of the first argument.
        Constructor<?> constructor = Stream.of(DefaultGenerationContext.class.getConstructors())
                .filter(candidate -> candidate.getParameterCount() == 2)
                .findFirst()
                .orElseThrow();
        Object names = constructor
                .getParameterTypes()[0]
                .getConstructor(ClassName.class)
                .newInstance(ClassName.get(Processed.class));
        DefaultGenerationContext generation =
                (DefaultGenerationContext) constructor.newInstance(names, new FileSystemGeneratedFiles(output));
        try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
            context.register(Processed.class);
            initializer = new ApplicationContextAotGenerator()
                    .processAheadOfTime(context, generation)
                    .toString();
        }
        generation.writeGeneratedContent();
        hints = generation.getRuntimeHints();
    }

    private static List<Path> generated(String ending) throws IOException {
        try (Stream<Path> files = Files.walk(output)) {
            return files.filter(file -> file.toString().endsWith(ending)).toList();
        }
    }

    @Test
    @SuppressWarnings("removal") // Spring Framework 7 renames these predicates
    void rowloomsOwnResourcesAndReflectionHaveHints() throws ReflectiveOperationException {
        assertThat(hints)
                .matches(resource().forResource("dev/rowloom/internal/dialect/postgresql.reserved"))
                .matches(resource().forResource("org/postgresql/core/BaseConnection.class"))
                .matches(reflection().onMethod("com.mysql.cj.jdbc.JdbcStatement", "getQuery"))
                .matches(reflection().onMethod("com.mysql.cj.Query", "getStatementExecuting"))
                .matches(reflection().onMethod("org.mariadb.jdbc.Connection", "cancelCurrentQuery"))
                .matches(reflection().onMethod(JdbcTransactionManager.class.getMethod("getDataSource")))
                .matches(reflection().onType(RowloomProperties.Replica.class))
                .matches(reflection()
                        .onType(DuplicateKeyException.class)
                        .withMemberCategory(MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS));
    }

    @Test
    @SuppressWarnings("removal") // Spring Framework 7 renames these predicates
    void theApplicationsRecordsClassesTablesAndFunctionsHaveHints() throws IOException {
        for (Class<?> type : List.of(ShopQueries.Named.class, ShopQueries.Card.class, Shops.Draft.class)) {
            assertThat(hints)
                    .as(type.getName())
                    .matches(reflection().onType(type).withMemberCategory(MemberCategory.INVOKE_DECLARED_CONSTRUCTORS))
                    .matches(reflection().onField(type, "id"));
        }
        assertThat(hints)
                .matches(reflection().onMethod(ShopQueries.Named.class, "name"))
                .matches(reflection().onField(Tables.Shop.class, "name"))
                .matches(reflection().onField(Tables.class, "SHOP"))
                .matches(resource().forResource("dev/rowloom/spring/sample/ShopQueries.class"))
                .matches(reflection().onType(StoreApplication.Mailer.class).negate());
        assertThat(generated("serialization-config.json"))
                .singleElement()
                .satisfies(
                        file -> assertThat(JsonPath.<List<String>>read(file.toFile(), "$.lambdaCapturingTypes[*].name"))
                                .containsExactly(ShopQueries.class.getName()));
    }

    @Test
    void theGeneratedBeansCompileAndRun(@TempDir Path classes) throws Exception {
        String classPath = System.getProperty("java.class.path");
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", classPath, "-d", classes.toString()));
        generated(".java").forEach(source -> arguments.add(source.toString()));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
        for (String entry : classPath.split(File.pathSeparator, -1)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        // The generated code uses members of its packages, so one loader must define both.
        try (URLClassLoader loader =
                new URLClassLoader(urls.toArray(URL[]::new), getClass().getClassLoader()) {
                    @Override
                    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                        Class<?> known = findLoadedClass(name);
                        boolean own = name.matches("dev\\.rowloom\\..*|org\\.springframework\\.boot\\..*|.*__.*");
                        return known != null ? known : own ? findClass(name) : super.loadClass(name, resolve);
                    }
                }) {
            Object run = BeanUtils.instantiateClass(loader.loadClass(Run.class.getName()));
            assertThat(run.getClass().getMethod("apply", String.class).invoke(run, initializer))
                    .isEqualTo(List.of(1, 2));
        }
    }
}
