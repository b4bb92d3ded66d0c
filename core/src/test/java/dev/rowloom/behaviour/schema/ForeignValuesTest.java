package dev.rowloom.behaviour.schema;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.min;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.Facet;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.OneValue;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Values that other programs stored, and settings that other teams chose. */
class ForeignValuesTest {

    private static final List<UUID> UUIDS = Stream.of(
                    "00000000-0000-4000-8000-ffffffffffff",
                    "7fffffff-0a0b-4c0d-8e0f-000000000001",
                    "ffffffff-0000-4000-8000-000000000000")
            .map(UUID::fromString)
            .toList();

    static final class Team extends Table<Team> {
        final Expr<UUID> id = primaryKey("id", UUID_TYPE);
        final TextExpr name = column("name", STRING);

        Team() {
            super("fv_team", Team::new);
        }

        Many<Player> players() {
            return hasMany("players", Player::new, player -> player.teamId.eq(id));
        }
    }

    static final class Player extends Table<Player> {
        final Expr<UUID> id = primaryKey("id", UUID_TYPE);
        final Expr<UUID> teamId = column("team_id", UUID_TYPE);
        final TextExpr name = column("name", STRING);

        Player() {
            super("fv_player", Player::new);
        }

        Team team() {
            return belongsTo("team", Team::new, team -> team.id.eq(teamId));
        }
    }

    record Named(UUID id, String name) {}

    private static String sixteenBytes(Database database) {
        return database.isMySqlFamily() || database.dialect() == Dialect.H2 ? "binary(16)" : "$bytes";
    }

    @OnEveryEngine
    void aUuidCanBeSixteenBytes(Database database, QueryConnection db) {
        var t = OneValue.create(database, "fv_uuid", UUID_TYPE.optional(), sixteenBytes(database));

        NativeTypeTest.check(db, t, UUIDS);

        db.update(t).set(t.value, (UUID) null).where(t.id.eq(2)).executeUpdate();
        assertThat(t.values(db).get(1)).isNull();
        assertThat(new OneValue<>("fv_uuid", BYTES.optional()).values(db).get(0))
                .isEqualTo(HexFormat.of().parseHex("7fffffff0a0b4c0d8e0f000000000001"));
    }

    @OnEveryEngine
    void andThenBeAKey(Database database, QueryConnection db) {
        String key = sixteenBytes(database);
        database.table("fv_team", "id " + key + " primary key, name varchar(9) not null");
        database.table(
                "fv_player", "id " + key + " primary key, team_id " + key + " not null, name varchar(9) not null");
        Team team = new Team();
        Player player = new Player();
        List<Named> players = List.of(new Named(UUIDS.get(0), "Al"), new Named(UUIDS.get(2), "Bo"));

        db.insertInto(team)
                .set(new Named(UUIDS.get(1), "Reds"))
                .with(team.players().children().add(players))
                .executeInsert();
        db.insertInto(team)
                .set(new Named(UUIDS.get(1), "Blues"))
                .onConflict(team.id)
                .doUpdate(set -> set.set(team.name, "Blues"))
                .executeInsert();
        db.update(team)
                .where(team.id.eq(UUIDS.get(1)))
                .with(team.players()
                        .children()
                        .replace(
                                each -> each.id, List.of(new Named(UUIDS.get(0), "Cy"), new Named(UUIDS.get(2), "Di"))))
                .executeUpdate();

        assertThat(db.selectFrom(team)
                        .where(team.players().some(each -> each.name.eq("Cy")))
                        .select(team.players()
                                .orderBy(each -> each.id.desc())
                                .limit(1)
                                .list(each -> each.into(Named.class)))
                        .limit(5)
                        .executeSelectMany())
                .containsExactly(List.of(new Named(UUIDS.get(2), "Di")));
        assertThat(db.selectFrom(player).select(player.team().into(Named.class)).executeSelectMany())
                .containsExactly(new Named(UUIDS.get(1), "Blues"), new Named(UUIDS.get(1), "Blues"));
        assertThat(db.selectFrom(team)
                        .where(team.id.in(UUIDS))
                        .select(team.name)
                        .toSql()
                        .text())
                .as("a bare column, for its index")
                .contains("fv_team.id in (");
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void aZeroDateIsNullWhereTheTypeIsOptional(Database database) {
        LocalDateTime early = LocalDateTime.of(2023, 1, 1, 0, 0);
        for (String column : List.of("datetime", "datetime not null", "datetime not null, key (val)")) {
            try (HikariDataSource lax = database.newPool(true)) {
                lax.setConnectionInitSql("set sql_mode = 'STRICT_ALL_TABLES,ONLY_FULL_GROUP_BY'");
                QueryConnection db = QueryConnection.of(lax);
                var t = OneValue.create(database, "fv_zero", LOCAL_DATE_TIME.optional(), column);
                database.execute(
                        "set sql_mode = ''",
                        "insert into fv_zero values (1, '2024-01-01'), (2, '0000-00-00'), (3, '2023-01-01'), (4, '0000-00-00')");

                assertThat(t.values(db)).as(column).containsExactly(early.plusYears(1), null, early, null);
                assertThat(t.idsWhere(db, t.value.isNull())).containsExactly(2, 4);
                assertThat(t.idsWhere(db, t.value.le(early))).containsExactly(3);
                assertThat(t.walk(db, t.value.asc(), 1)).containsExactly(2, 4, 3, 1);
                assertThat(t.walk(db, t.value.asc().nullsLast(), 1)).containsExactly(3, 1, 2, 4);
                assertThat(db.selectFrom(t).select(min(t.value)).executeSelectOne())
                        .isEqualTo(early);
                assertThat(db.selectFrom(t)
                                .groupBy(t.value)
                                .having(t.value.isNotNull())
                                .select(t.value.year())
                                .orderBy(t.value.asc())
                                .executeSelectMany())
                        .containsExactly(2023, 2024);
                db.update(t)
                        .set(t.value, (LocalDateTime) null)
                        .where(t.id.eq(3))
                        .executeUpdate();
                assertThat(t.idsWhere(db, t.value.isNotNull())).containsExactly(1);
            }
        }
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB, Dialect.SQLITE})
    void aBooleanIsComparedAsItIsRead(Database database) {
        boolean words = database.dialect() == Dialect.SQLITE;
        for (boolean indexed : List.of(false, true)) {
            QueryConnection db = database.builder().build();
            var t = OneValue.create(
                    database,
                    "fv_flag",
                    BOOLEAN.optional(),
                    "boolean",
                    "0",
                    "1",
                    "2",
                    "null",
                    words ? "'t'" : "-1",
                    words ? "'f'" : "0");
            database.execute(indexed ? "create index fv_by_flag on fv_flag (val)" : "");

            assertThat(t.values(db)).containsExactly(false, true, true, null, true, false);
            for (Condition yes : List.of(
                    t.value,
                    t.value.eq(true),
                    t.value.is(true),
                    t.value.ne(false),
                    t.value.in(List.of(true)),
                    t.value.eq(false).negate(),
                    t.value.and(t.id.gt(0)))) {
                assertThat(t.idsWhere(db, yes)).containsExactly(2, 3, 5);
            }
            for (Condition no : List.of(
                    t.value.negate(),
                    t.value.eq(false),
                    t.value.ne(true),
                    t.value.eq(true).negate())) {
                assertThat(t.idsWhere(db, no)).containsExactly(1, 6);
            }
            assertThat(db.selectFrom(t)
                            .select(fields().with("id", t.id)
                                    .with("on", t.value)
                                    .facetableBy("on"))
                            .search(SearchRequest.fromJson("{\"facets\": [\"on\"]}"))
                            .executePage()
                            .facets()
                            .get("on"))
                    .containsExactly(new Facet(true, 3), new Facet(false, 2));
            assertThat(t.idsWhere(db, t.value.is(true).negate())).containsExactly(1, 4, 6);
            assertThat(t.walk(db, t.value.asc(), 1)).containsExactlyInAnyOrder(1, 2, 3, 4, 5, 6);
        }
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void aBackslashEscapesInAPatternInEitherMode(Database database) {
        var t = OneValue.create(
                database, "fv_like", STRING, "varchar(9)", "'5%'", "'55'", "concat('a', char(92))", "'1.5'");
        for (String mode : List.of("", "NO_BACKSLASH_ESCAPES", "ANSI")) {
            try (HikariDataSource pool = database.newPool(true)) {
                // The driver must know the mode, since it quotes the values.
                pool.setJdbcUrl(database.url() + "&sessionVariables=sql_mode='" + mode + "'");
                QueryConnection db = QueryConnection.of(pool);

                assertThat(t.idsWhere(db, t.value.like("5\\%"))).as(mode).containsExactly(1);
                assertThat(t.idsWhere(db, t.value.likeInsensitive("A\\\\"))).containsExactly(3);
                assertThat(t.idsWhere(db, t.value.contains("\\"))).containsExactly(3);
            }
        }
    }

    @OnEveryEngine(Dialect.SQLITE)
    void aRelationAgreesWithItsForeignKey(Database database) {
        for (boolean ofParent : List.of(true, false)) {
            QueryConnection db = database.builder().build();
            var parent = OneValue.create(
                    database, "fv_parent", STRING, "text unique" + (ofParent ? " collate nocase" : ""), "'a'", "'b'");
            var child = OneValue.create(
                    database,
                    "fv_child",
                    STRING,
                    "text references fv_parent (val)" + (ofParent ? "" : " collate nocase"),
                    "'a'",
                    "'A'",
                    "'B'");
            var children = Relations.hasMany(parent, "children", child, each -> each.value.eq(parent.value));
            List<List<Integer>> expected =
                    ofParent ? List.of(List.of(1, 2), List.of(3)) : List.of(List.of(1), List.of());

            assertThat(db.selectFrom(parent)
                            .select(fields().with("all", children.list(each -> each.id))
                                    .with("few", children.limit(5).list(each -> each.id)))
                            .orderBy(parent.id.asc())
                            .limit(9)
                            .executeSelectMany())
                    .extracting(row -> List.of(row.get("all"), row.get("few")))
                    .containsExactly(
                            List.of(expected.get(0), expected.get(0)), List.of(expected.get(1), expected.get(1)));
            assertThat(parent.idsWhere(db, children.some(each -> each.id.eq(3))))
                    .isEqualTo(ofParent ? List.of(2) : List.of());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;DEFAULT_NULL_ORDERING=HIGH",
                "MODE=MySQL",
                "DATABASE_TO_UPPER=FALSE"
            })
    void theSettingsOfH2ChangeNoRow(String settings) {
        Database database = Database.at(
                Dialect.H2,
                "jdbc:h2:mem:fv_" + Integer.toHexString(settings.hashCode()) + ";DB_CLOSE_DELAY=-1;" + settings);
        try (HikariDataSource pool = database.pool()) {
            QueryConnection db = QueryConnection.of(pool);
            var t = OneValue.create(
                    database,
                    "fv_text",
                    STRING.optional(),
                    "varchar(9)",
                    "null",
                    "'a\ud83d\ude00b\ud83d\ude00'",
                    "null",
                    "'b'");

            assertThat(t.idsWhere(db, t.value.length().eq(4))).containsExactly(2);
            assertThat(t.walk(db, t.value.asc(), 1))
                    .isEqualTo(db.selectFrom(t)
                            .select(t.id)
                            .orderBy(t.value.asc(), t.id.asc())
                            .executeSelectMany());
        }
    }

    @Test
    void anOrderOfNullsThatNoCursorCanFollowIsRefused() {
        try (HikariDataSource pool = Database.at(Dialect.H2, "jdbc:h2:mem:fv_last;DEFAULT_NULL_ORDERING=LAST")
                .pool()) {
            assertThatThrownBy(() -> QueryConnection.of(pool).dialect()).hasMessageContaining("DEFAULT_NULL_ORDERING");
        }
    }
}
