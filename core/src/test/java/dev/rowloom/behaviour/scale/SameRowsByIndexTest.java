package dev.rowloom.behaviour.scale;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.expr.SqlTypes.nativeEnumOf;
import static dev.rowloom.testing.Item.ITEM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.StatementKind;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.Lineage;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.OneValue;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The SQL that is written for an index gives the rows that the plain SQL would, also where the two could differ. */
class SameRowsByIndexTest {
    enum Size {
        SMALL,
        MEDIUM,
        LARGE
    }

    @OnEveryEngine
    void anIndexedTextMatchesInAnyCase(Database database) {
        List<String> texts = List.of(
                "kate",
                "KATE",
                "\u212aate",
                "katé",
                "KATÉ",
                "kirk",
                "KIR\u212a",
                "Émile",
                "émile",
                "emile",
                "a%b",
                "a_b",
                "a!b",
                "axb",
                "",
                "ωω",
                "ΩΩ",
                "kate ");
        for (String collation : database.isMySqlFamily()
                ? List.of("", " collate utf8mb4_general_ci", " collate utf8mb4_bin")
                : database.dialect() == Dialect.SQLITE ? List.of("", " collate nocase") : List.of("")) {
            var t = OneValue.create(
                    database,
                    "ix_text",
                    STRING,
                    "varchar(20)" + collation,
                    texts.stream().map(text -> "'" + text + "'").toArray(String[]::new));
            QueryConnection plain = database.builder().build();
            List<List<Integer>> expected = texts.stream()
                    .map(text -> t.idsWhere(plain, t.value.eqInsensitive(text)))
                    .toList();
            database.execute(
                    "create index ix_text_val on ix_text (val)",
                    database.dialect() == Dialect.SQLITE ? "create index ix_text_lower on ix_text (lower(val))" : "");
            QueryConnection indexed = database.builder().build();

            assertThat(expected.get(0)).contains(1, 2).doesNotContain(4, 18);
            assertThat(texts.stream().map(text -> t.idsWhere(indexed, t.value.eqInsensitive(text))))
                    .as(collation)
                    .isEqualTo(expected);
        }
    }

    @OnEveryEngine
    void anIndexedEnumComparesAndSortsAsJavaDoes(Database database) {
        for (String labels :
                List.of("('SMALL', 'MEDIUM', 'LARGE')", "('LARGE', 'MEDIUM', 'SMALL')", "('SMALL', 'LARGE')")) {
            boolean postgres = database.dialect() == Dialect.POSTGRESQL;
            database.execute(
                    "drop table if exists ix_enum",
                    postgres ? "drop type if exists ix_size" : "",
                    postgres ? "create type ix_size as enum " + labels : "");
            var t = OneValue.create(
                    database,
                    "ix_enum",
                    nativeEnumOf("ix_size", Size.class),
                    (postgres ? "ix_size" : database.dialect() == Dialect.SQLITE ? "text" : "enum" + labels)
                            + " not null",
                    "'LARGE'",
                    "'SMALL'",
                    "'LARGE'",
                    "'SMALL'");
            database.execute("create index ix_enum_val on ix_enum (val, id)");
            QueryConnection db = database.builder().build();

            assertThat(t.idsWhere(db, t.value.lt(Size.SMALL))).isEmpty();
            assertThat(t.idsWhere(db, t.value.le(Size.SMALL))).containsExactly(2, 4);
            assertThat(t.idsWhere(db, t.value.gt(Size.SMALL).or(t.id.eq(2)))).containsExactly(1, 2, 3);
            assertThat(t.idsWhere(db, t.value.gt(Size.LARGE).negate())).containsExactly(1, 2, 3, 4);
            assertThat(t.idsWhere(db, t.value.between(Size.LARGE, Size.LARGE))).containsExactly(1, 3);
            assertThat(t.walk(db, t.value.asc(), 1)).containsExactly(2, 4, 1, 3);
            assertThat(t.walk(db, t.value.desc(), 3)).containsExactly(3, 1, 4, 2);
        }
    }

    static final class Child extends Table<Child> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> parentId = column("parent_id", INT);

        Child() {
            super("ix_child", Child::new);
        }

        OneValue<Integer, NumberExpr<Integer>> parent() {
            return belongsTo("parent", () -> new OneValue<>("ix_parent", INT), parent -> parent.id.eq(parentId));
        }
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aSortByARelationKeepsAnOrphanUnlessTheKeyRulesThatOut(Database database) {
        Child child = new Child();
        for (String key : List.of(
                "",
                "not valid",
                "deferrable initially deferred",
                "; alter table ix_parent enable row level security")) {
            database.execute("drop table if exists ix_child");
            OneValue.create(database, "ix_parent", INT, "integer not null", "7");
            database.table(
                    "ix_child",
                    "id integer primary key, parent_id integer not null",
                    "1, 1",
                    key.equals("not valid") ? "2, 9" : "2, 1");
            database.execute("alter table ix_child add foreign key (parent_id) references ix_parent " + key);
            Select<Integer> query = database.builder()
                    .build()
                    .selectFrom(child)
                    .select(child.id)
                    .orderBy(child.parent().value.asc(), child.id.asc())
                    .limit(5);

            assertThat(query.executeSelectMany()).containsExactly(1, 2);
            assertThat(query.toSql().text()).contains(key.isEmpty() ? "inner join" : "left join");
        }
    }

    @OnEveryEngine
    void aWriteByAMissingRelationStillFindsItsRows(Database database) {
        QueryConnection db = Lineage.filled(database);
        Function<Condition, Long> updated =
                test -> db.update(ITEM).set(ITEM.name, ITEM.name).where(test).executeUpdate();

        assertThat(updated.apply(ITEM.next().name.eq("o"))).isEqualTo(2);
        assertThat(updated.apply(ITEM.next().name.isNull())).isEqualTo(2);
        assertThat(updated.apply(ITEM.next().name.isNot("o"))).isEqualTo(3);
        assertThat(updated.apply(ITEM.next().name.eq("p").or(ITEM.id.eq(5)))).isEqualTo(2);
        assertThat(updated.apply(ITEM.next().b.valueWhenNull(0).lt(2))).isEqualTo(3);
        assertThat(updated.apply(
                        ITEM.next().next().name.eq("o").and(ITEM.next().b.eq(1))))
                .isEqualTo(1);
    }

    static final class Shelf extends Table<Shelf> {
        final NumberExpr<Integer> id = primaryKey("id", INT);

        Shelf() {
            super("ix_shelf", Shelf::new);
        }

        Many<Box> boxes() {
            return hasMany("boxes", Box::new, box -> box.shelfId.eq(id));
        }
    }

    static final class Box extends Table<Box> {
        final TextExpr code = primaryKey("code", STRING);
        final NumberExpr<Integer> shelfId = column("shelf_id", INT);
        final TextExpr label = column("label", STRING.optional());
        final NumberExpr<BigDecimal> weight = column("weight", DECIMAL.optional());
        final Condition full = column("is_full", BOOLEAN);
        final Expr<UUID> token = column("token", UUID_TYPE.optional());

        Box() {
            super("ix_box", Box::new);
        }
    }

    record Packed(String code, String label, BigDecimal weight, boolean full, UUID token) {}

    @OnEveryEngine
    void manyChildrenGetTheirNewValuesAndEqualOnesAreNotWritten(Database database) {
        Shelf shelf = new Shelf();
        Box box = new Box();
        database.table("ix_shelf", "id integer primary key", "1");
        database.table(
                "ix_box",
                "code varchar(9) primary key, shelf_id integer not null, label varchar(9), weight decimal(9, 2), is_full boolean not null, token $uuid");
        List<Long> updated = new ArrayList<>();
        QueryConnection db = database.builder()
                .listener(execution -> outcome -> {
                    if (execution.kind() == StatementKind.UPDATE) {
                        updated.add(outcome.rows());
                    }
                })
                .build();
        for (int changed : List.of(0, 40, 30)) {
            List<Packed> boxes = IntStream.range(10, 60)
                    .mapToObj(n -> n - 10 < changed
                            ? new Packed("b" + n, "AB", new BigDecimal(changed + ".25"), true, new UUID(n, changed))
                            : new Packed("b" + n, n % 2 == 0 ? "ab" : null, null, false, null))
                    .toList();
            updated.clear();
            db.update(shelf)
                    .where(shelf.id.eq(1))
                    .with(shelf.boxes()
                            .children()
                            .replace(
                                    each -> each.code,
                                    boxes,
                                    (row, each) -> row.set(box.code, each.code())
                                            .set(box.label, each.label())
                                            .set(box.weight, each.weight())
                                            .set(box.full, each.full())
                                            .set(box.token, each.token())))
                    .executeUpdate();

            assertThat(db.selectFrom(box)
                            .select(box.into(Packed.class))
                            .orderBy(box.code.asc())
                            .executeSelectMany())
                    .isEqualTo(boxes);
            assertThat(updated).isEqualTo(changed == 0 ? List.of() : List.of(40L));
        }
    }

    @OnEveryEngine
    void aReleasedCursorOfAResourceKeepsItsRisingTies(Database database) {
        QueryConnection db = Item.items(database, "1, 'n', 5, 0", "2, 'n', 5, 0", "3, 'n', 5, 0", "4, 'n', 5, 0");
        Resources items = Resources.of(db, List.of(Resource.of("items", ITEM).attribute("a", item -> item.a)));
        ResourceRequest byA = ResourceRequest.NONE.with("sort", "-a").with("page[size]", "1");
        List<String> walked = new ArrayList<>();
        for (Optional<ResourceRequest> next =
                        Optional.of(byA.with("page[after]", "AQC6WpWzl3MPx2kAAAABNWkAAAABMZJl3Lc"));
                next.isPresent(); ) {
            ResourceDocument page = items.query("items", next.get());
            page.data().forEach(item -> walked.add(item.id().id()));
            next = page.next();
        }

        assertThat(walked).containsExactly("2", "3", "4");
        assertThat(items.query("items", byA).data().get(0).id().id()).isEqualTo("4");
    }

    @OnEveryEngine
    void anExistsCanStandBesideAJoinOnEitherOfTwoKeys(Database database) {
        Item other = ITEM.as("other");

        assertThat(Lineage.filled(database)
                        .selectFrom(ITEM)
                        .innerJoin(other)
                        .on(other.id.eq(0).or(other.id.eq(5)))
                        .where(Lineage.below(ITEM).exists())
                        .select(ITEM.id)
                        .executeSelectMany())
                .containsExactlyInAnyOrder(1, 1, 2, 2);
    }

    @OnEveryEngine
    void aTextBesideAListIsWholeWhateverItsLength(Database database) {
        String big = "x".repeat(600);
        var parent = OneValue.create(
                database,
                "sr_text",
                STRING.optional(),
                "text",
                "'short'",
                "'" + big + "'",
                "null",
                "'" + big + "'",
                "''");
        var child = OneValue.create(database, "sr_note", INT, "integer not null", "1", "1", "2", "2", "3");
        var notes = Relations.hasMany(parent, "notes", child, note -> note.value.eq(parent.id));
        var query = database.db()
                .selectFrom(parent)
                .select(fields().with("text", parent.value).with("notes", notes.list(note -> note.id)))
                .orderBy(parent.id.asc());

        for (var each : List.of(query, query.limit(9))) {
            assertThat(each.executeSelectMany())
                    .extracting("text", "notes")
                    .containsExactly(
                            tuple("short", List.of(1, 2)),
                            tuple(big, List.of(3, 4)),
                            tuple(null, List.of(5)),
                            tuple(big, List.of()),
                            tuple("", List.of()));
        }
    }
}
