package dev.rowloom.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the generator is told beside the catalog. */
class HintsTest {

    private Output output;

    @BeforeEach
    void makeOutput(@TempDir Path root) {
        output = new Output(root);
    }

    @OnEveryEngine
    void keysRelationsAndNamesCanBeGiven(Database database) throws Exception {
        database.table("wp_users", "id integer primary key, name varchar(9), avatar $bytes", "1, 'Ann', null");
        database.table(
                "wp_posts", "id integer, author bigint, user_id integer, title varchar(9) not null", "7, 1, 1, 'Hi'");
        database.execute("create view wp_titles as select id as post_id, title from wp_posts");

        CodegenResult result = output.from(database, "wp_*")
                .tablePrefixes(List.of("wp_"))
                .classSuffix("Table")
                .records(true)
                .primaryKeys(List.of("wp_posts=ID", "wp_titles = post_id"))
                .relations(List.of("*_id", "wp_posts.author=wp_users"))
                .requiredColumns(List.of("wp_titles.title"))
                .optionalColumns(List.of("wp_posts.title"))
                .generate();

        assertThat(result.warnings()).isEmpty();
        assertThat(output.source("TitlesTable")).contains("primaryKey(\"post_id\"", "column(\"title\", STRING)");
        assertThat(output.source("PostsTable")).contains("column(\"title\", STRING.optional())", "hasOne(\"titles\"");
        assertThat(output.run(database.db(), """
                db.insertInto(USERS).set(new UsersTable.UsersTableRecord(2L, "Bo", null)).executeInsert();
                return List.of(
                        db.selectFrom(TITLES).select(TITLES.post().author().into(UsersTable.UsersTableRecord.class)).executeSelectOne().name(),
                        db.selectFrom(TITLES).select(TITLES.postId).orderBy(TITLES.postId.asc()).executeSelectAfter(null, 1).items(),
                        db.selectFrom(USERS).select(USERS.postsByUserId().count()).orderBy(USERS.id.asc()).executeSelectMany());""")).isEqualTo(List.of("Ann", List.of(7), List.of(1L, 0L)));
    }

    @Test
    void aLinkTableMayHaveColumnsWithDefaultsAndRenamesNothing() throws IOException {
        CodegenResult result = output.fromScript("""
                create table actor (id int primary key);
                create table film (id int primary key, actor_id int references actor);
                create table film_actor (film_id int references film, actor_id int references actor,
                        last_update timestamp default now() not null, primary key (film_id, actor_id));
                create table schema_migrations (version varchar);
                create table part (shop int, no int, primary key (shop, no));
                create table piece (shop int, part_no int);
                """)
                .relations(List.of("piece.shop, part_no = part.shop, no"))
                .generate();

        assertThat(result.tables()).isEqualTo(5);
        assertThat(output.source("Film")).contains("hasManyThrough(\"actors\"");
        assertThat(output.source("Actor")).contains("hasMany(\"films\"", "hasManyThrough(\"filmsViaFilmActor\"");
        assertThat(output.source("Piece")).contains("part.shop.eq(shop).and(part.no.eq(partNo))");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            primaryKeys | b=id | matches no generated table
            primaryKeys | a=idd | is no column of a
            requiredColumns | a.idd | matches no column
            relations | a.id=b | must end with one generated table
            relations | a.id=a | 1 columns on the left and 0 on the right
            relations | a.idd=a.id | matches no column
            relations | *_id | has the name of a table
            """)
    void aWrongHintIsExplained(String setting, String value, String message) throws Exception {
        Codegen codegen = output.fromScript("create table a (id integer)");
        Codegen.class.getMethod(setting, List.class).invoke(codegen, List.of(value));

        assertThatThrownBy(codegen::generate)
                .isInstanceOf(CodegenException.class)
                .hasMessageContaining(message);
    }
}
