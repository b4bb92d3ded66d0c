package dev.rowloom.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testcontainers.jdbc.ConnectionUrl;

/** Where the schema comes from, and what is said when it does not. */
class SourceDatabaseTest {

    /** Stands in for Testcontainers' driver, and leads to a database that a test made. */
    public static final class ContainerStandIn extends org.h2.Driver {
        static final Set<String> URLS = new HashSet<>();
        static String target;

        @Override
        public boolean acceptsURL(String url) {
            return url.startsWith("jdbc:tc:standin:///db");
        }

        @Override
        public Connection connect(String url, Properties info) throws SQLException {
            URLS.add(url);
            return acceptsURL(url) ? DriverManager.getConnection(target) : null;
        }
    }

    @TempDir
    Path root;

    private Output output;

    @BeforeEach
    void makeOutput() {
        output = new Output(root);
    }

    @OnEveryEngine
    void aDatabaseThatExistsIsNeverMigrated(Database database) throws IOException {
        Codegen codegen =
                output.fromScript("create table intruder (id integer)").url(database.url());
        if (database.dialect() != Dialect.SQLITE) {
            assertThat(codegen.generate().tables()).isEqualTo(1);
        } else {
            assertThatThrownBy(codegen::generate).hasMessageContaining("only on a throw-away database");
        }
        assertThatThrownBy(() -> database.rows("select * from intruder")).hasCauseInstanceOf(SQLException.class);
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void aScratchDatabaseIsDroppedAndNoOtherIsReached(Database database) throws IOException {
        String scratch = database.isMySqlFamily()
                ? "show databases like 'rowloom\\_scratch%'"
                : "select datname from pg_database where datname like 'rowloom\\_scratch%'";
        List<String> before = database.rows(scratch);
        database.table("kept", "id integer");

        assertThatThrownBy(output.fromScript("create table a (id integer);\ncreate table b (id nonsense);")
                        .url(database.url())::generate)
                .hasMessageContaining("line 2");
        for (String sql : database.isMySqlFamily()
                ? List.of(
                        "use " + database.schema() + ";\ndrop table kept;",
                        "drop table if exists `" + database.schema() + "`.kept",
                        "create index i on " + database.schema() + ".kept (id)")
                : List.of("alter database no_such_database set work_mem = '1MB'")) {
            assertThatThrownBy(output.fromScript(sql).url(database.url())::generate)
                    .as(sql)
                    .hasMessageContainingAll("Line 1", "another database");
        }

        assertThat(database.rows(scratch)).isEqualTo(before);
        assertThat(database.rows("select * from kept")).isEmpty();
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aDumpIsAScript(Database database) throws IOException {
        output.fromScript("""
                \\restrict abc123
                SET transaction_timeout = 0;
                SELECT pg_catalog.set_config('search_path', '', false);
                CREATE TABLE public.event (id integer NOT NULL, at timestamp with time zone);
                ALTER TABLE public.event OWNER TO no_such_role;
                ALTER TABLE ONLY public.event
                    ADD CONSTRAINT event_pkey PRIMARY KEY (id);
                GRANT SELECT ON TABLE public.event TO no_such_role;
                \\unrestrict abc123
                """).url(database.url()).generate();

        assertThat(output.source("Event")).contains("primaryKey(\"id\"", "INSTANT", "super(\"event\", ");
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MYSQL})
    void aChangelogIncludesOthersByTheirPlaceOnTheClassPath(Database database) throws IOException {
        Path directory = Files.createDirectories(root.resolve("resources/db/changelog"));
        Files.writeString(
                directory.resolve("one.sql"),
                "--liquibase formatted sql\n--changeset a:1\ncreate table ${name} (id integer primary key);");
        Path master = Files.writeString(
                directory.resolve("master.yaml"),
                "databaseChangeLog:\n- include:\n    file: classpath:db/changelog/one.sql\n");
        Codegen codegen = output.codegen().url(database.url()).changelog(master);

        assertThat(codegen.placeholders(List.of("name=pet")).generate().tables())
                .isEqualTo(1);
        assertThat(output.source("Pet")).contains("primaryKey");
        assertThatThrownBy(codegen.placeholders(List.of("name=a b c"))::generate)
                .hasMessageStartingWith("Liquibase cannot build the schema");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TC_REUSABLE", "TC_DAEMON"})
    void aContainerThatIsKeptIsRefused(String option) throws IOException {
        assertThatThrownBy(output.fromScript("").url("jdbc:tc:standin:///db?" + option + "=true")::generate)
                .hasMessageContaining("Remove TC_REUSABLE and TC_DAEMON");
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void migrationsRunOnTheServerBehindAContainerUrl(Database database) throws IOException {
        Path migrations = Files.createDirectories(root.resolve("migrations"));
        Files.writeString(migrations.resolve("V1__table.sql"), "create table a (id integer, note text);");
        Files.writeString(
                migrations.resolve("V2__own.sql"),
                database.isMySqlFamily()
                        ? "delimiter //\ncreate procedure p() begin select 1; select 2; end//"
                        : "do $$ begin perform 1; end $$;\ncreate index concurrently by_id on a (id);");
        Files.writeString(migrations.resolve("V10__rename.sql"), "alter table a rename column note to remark;");
        String name = "rowloom_" + Long.toHexString(System.nanoTime());
        database.execute("create database " + name);
        try (URLClassLoader drivers = standIn()) {
            ContainerStandIn.target = database.url().replaceFirst("rowloom_\\w+", name);
            CodegenResult result = output.codegen()
                    .url("jdbc:tc:standin:///db")
                    .drivers(drivers)
                    .migrations(List.of(migrations))
                    .generate();
            assertThat(result.tables()).isEqualTo(1);
            assertThat(output.source("A")).contains("TextExpr remark");
        } finally {
            database.execute("drop database " + name);
        }
    }

    /** Testcontainers keeps one container for each URL. */
    @ParameterizedTest
    @ValueSource(strings = {"jdbc:tc:standin:///db", "jdbc:tc:standin:///db?ssl=false&TC_INITSCRIPT=a.sql"})
    void eachRunHasAContainerOfItsOwn(String url) throws IOException {
        ContainerStandIn.URLS.clear();
        ContainerStandIn.target = "jdbc:h2:mem:standin";
        try (URLClassLoader drivers = standIn()) {
            Codegen codegen =
                    output.fromScript("create table a (id integer)").url(url).drivers(drivers);
            codegen.generate();
            codegen.generate();
        }
        ConnectionUrl given = ConnectionUrl.newInstance(url);
        assertThat(ContainerStandIn.URLS).hasSize(2).doesNotContain(url).allSatisfy(own -> {
            ConnectionUrl used = ConnectionUrl.newInstance(own);
            assertThat(used.getDbHostString()).isEqualTo(given.getDbHostString());
            assertThat(used.getQueryParameters()).isEqualTo(given.getQueryParameters());
            assertThat(used.getInitScriptPath()).isEqualTo(given.getInitScriptPath());
        });
    }

    private URLClassLoader standIn() throws IOException {
        Path services = Files.createDirectories(root.resolve("drivers/META-INF/services"));
        Files.writeString(services.resolve("java.sql.Driver"), ContainerStandIn.class.getName());
        return new URLClassLoader(
                new URL[] {root.resolve("drivers").toUri().toURL()}, getClass().getClassLoader()) {
            @Override
            public Enumeration<URL> getResources(String resource) throws IOException {
                return findResources(resource); // so that Testcontainers' own driver is not asked
            }
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"hunter2", "a\"hunter2\\b", "hunter2''s", "\u00e4hunter2\u00f6x"})
    void aFailingMigrationDoesNotShowAPlaceholder(String value) throws IOException {
        Path migrations = Files.createDirectories(root.resolve("migrations"));
        Files.writeString(migrations.resolve("V1__role.sql"), "create role app password '${pw}';");
        Codegen codegen = output.codegen().migrations(List.of(migrations));
        assertThatThrownBy(codegen.placeholders(List.of("pw=" + value, "short=a", "empty="))::generate)
                .hasMessageContainingAll("line 1", "create role app", "password '***'")
                .hasMessageNotContaining("00e4")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(codegen.placeholders(List.of("pw:" + value))::generate)
                .hasMessageContaining("number 1 is not")
                .hasMessageNotContaining("hunter2");
    }

    /** The URL is refused as it is parsed, so no host is reached. */
    @Test
    void aPasswordIsNotGivenAwayByAGapInTheScheme() {
        assertThatThrownBy(output.codegen()
                        .url("jdbc:postgresql://localhost/too/many")
                        .password("postgres")::generate)
                .hasMessageStartingWith("Cannot connect to jdbc:postgresql://localhost/too/many")
                .hasMessageNotContaining("***");
    }

    @Test
    void scriptsRunInTheirOrderAndAsTheyAreWritten() throws IOException {
        Path first = Files.writeString(root.resolve("z.sql"), "\ufeffcreate table a (b varchar default '${x};');");
        Path second = Files.writeString(
                root.resolve("a.sql"), "alter table a add c int; comment on column a.c is 'The third.'");
        output.codegen().scripts(List.of(first, second)).generate();
        assertThat(output.source("A")).contains("    /** The third. */\n    public final NumberExpr<Integer> c");
    }

    @Test
    void aFailingScriptIsNamedWithItsLine() throws IOException {
        assertThatThrownBy(output.fromScript("create table a (id int);\n\ncreate table b (id nonsense);")::generate)
                .isInstanceOf(CodegenException.class)
                .hasMessageStartingWith("The statement at line 3 of " + root.resolve("schema.sql") + " failed")
                .hasMessageContainingAll("NONSENSE", "It ran on H2");
        assertThat(root.resolve("src")).doesNotExist();
    }

    @Test
    void missingSourcesAreExplained() throws IOException {
        List<Path> absent = List.of(root.resolve("absent"));
        assertThatThrownBy(output.codegen()::generate).hasMessageContaining("Set url, migrations or scripts");
        assertThatThrownBy(output.codegen().scripts(absent)::generate).hasMessageContaining("Cannot read the script");
        assertThatThrownBy(output.codegen().migrations(absent)::generate).hasMessageContaining("There is no directory");
        assertThatThrownBy(output.codegen().migrations(List.of(root))::generate)
                .hasMessageContaining("There is no migration");
        assertThatThrownBy(output.fromScript("").migrations(List.of(root))::generate)
                .hasMessageContaining("Keep one");
        assertThatThrownBy(output.codegen().migrations(List.of(Shop.MIGRATIONS))::generate)
                .hasMessageContaining("${serial}");
        assertThatThrownBy(Codegen.of("../up", root)::generate).hasMessageContaining("is no Java package");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc:sqlite:", "jdbc:h2:"})
    void aMistypedFileIsNotMade(String prefix) {
        assertThatThrownBy(output.codegen().url(prefix + root.resolve("typo"))::generate)
                .hasMessageStartingWith("Cannot connect to " + prefix);
        assertThat(root).isEmptyDirectory();
    }

    /** Each is refused as it is parsed, so no host is reached. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:nothing://localhost/db?user=me&password=hunter2",
                "jdbc:nothing://localhost;PWD=hunter2;user=me",
                "jdbc:nothing:thin:me/hunter2@localhost:1521/db",
                "jdbc:nothing://me:hunter2=x@localhost/db",
                "jdbc:postgresql://localhost/too/many?password=hunter2",
                "jdbc:mariadb://me:hunter2@localhost/db",
                "jdbc:mariadb://me:hunter2/x@localhost/db",
                "jdbc:mysql://localhost:port/db?password=hunter2",
                "jdbc:h2:relative;PASSWORD=hunter2"
            })
    void aWrongUrlGivesOneMessageWithoutThePassword(String url) {
        assertThatThrownBy(output.codegen().url(url)::generate)
                .isInstanceOf(CodegenException.class)
                .hasMessageStartingWith("Cannot connect to jdbc:")
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void soDoesAUserWhoIsRefused(Database database) {
        assertThatThrownBy(output.codegen()
                        .url(database.url().replaceFirst("[?;].*", ""))
                        .user("nobody")
                        .password("hunter2")::generate)
                .hasMessageContainingAll("Cannot connect to", "Check url, user and password")
                .hasMessageNotContaining("hunter2");
    }
}
