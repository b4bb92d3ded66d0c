package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.rank;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.LOCAL_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.expr.SqlTypes.enumOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.table.Derived;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Opens the cursors that each release gave out. A file in {@code cursors/} is never changed: a release adds its own, with
 * {@code -Dcursors.record=NAME}. Nor are this class's table, rows and sorts, except by adding to them.
 */
class StoredCursorsTest {
    private static final Path FILES = Path.of("src/test/resources/cursors");
    private static final String SECRET = "a secret that is long enough for a cursor";
    private static final Kept KEPT = new Kept();

    private enum Level {
        LOW,
        MIDDLE,
        HIGH
    }

    record Forwarded(Integer id, Long negated) {}

    private static final class Kept extends Table<Kept> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> parentId = column("parent_id", INT.optional());
        final NumberExpr<Long> whole = column("whole", BIGINT);
        final NumberExpr<BigDecimal> amount = column("amount", DECIMAL);
        final NumberExpr<Double> ratio = column("ratio", DOUBLE);
        final TextExpr label = column("label", STRING.optional());
        final Condition flag = column("flag", BOOLEAN);
        final TimeExpr<LocalDate> since = column("since", LOCAL_DATE);
        final TimeExpr<LocalTime> opens = column("opens", LOCAL_TIME);
        final TimeExpr<LocalDateTime> seen = column("seen", LOCAL_DATE_TIME);
        final TimeExpr<Instant> made = column("made", INSTANT);
        final Expr<UUID> token = column("token", UUID_TYPE);
        final Expr<byte[]> digest = column("digest", BYTES);
        final Expr<Level> grade = column("grade", enumOf(Level.class));

        Kept() {
            super("kept", Kept::new);
        }

        Kept parent() {
            return belongsTo("parent", Kept::new, parent -> parent.id.eq(parentId));
        }

        Many<Kept> children() {
            return hasMany("children", Kept::new, child -> child.parentId.eq(id));
        }
    }

    /** Each gives the cursor after its first row, for no cursor, and else the page that follows the cursor. */
    private interface Pager {
        CursorPage<?> page(QueryConnection db, String cursor);
    }

    private static final Map<String, Pager> PAGERS = pagers();

    private static Map<String, Pager> pagers() {
        Map<String, Pager> pagers = new LinkedHashMap<>();
        List<Expr<?>> columns = List.of(
                KEPT.whole,
                KEPT.amount,
                KEPT.ratio,
                KEPT.label,
                KEPT.flag,
                KEPT.since,
                KEPT.opens,
                KEPT.seen,
                KEPT.made,
                KEPT.token,
                KEPT.digest,
                KEPT.grade);
        List<String> types = List.of(
                "bigint",
                "decimal",
                "double",
                "text",
                "boolean",
                "date",
                "time",
                "date-time",
                "instant",
                "uuid",
                "bytes",
                "enum");
        for (int i = 0; i < columns.size(); i++) {
            pagers.put(types.get(i), by(columns.get(i).asc().nullsLast()));
        }
        pagers.put("key", by());
        pagers.put("null", by(KEPT.label.desc().nullsFirst()));
        pagers.put("insensitive", by(KEPT.label.desc().nullsLast().insensitive(), KEPT.since.asc()));
        pagers.put("path", by(KEPT.parent().whole.desc().nullsLast()));
        pagers.put("count", by(KEPT.children().count().desc()));
        pagers.put(
                "computed",
                by(
                        KEPT.amount.multiply(BigDecimal.TEN).round(1).desc(),
                        KEPT.seen.year().asc()));
        pagers.put(
                "fragment",
                by(fragmentWithType(BIGINT).sql("0 - {0}", KEPT.whole).asc()));
        pagers.put("window", by(rank().over(window().orderBy(KEPT.whole.desc())).asc()));
        pagers.put(
                "groups",
                (db, cursor) -> db.selectFrom(KEPT)
                        .groupBy(KEPT.grade)
                        .select(KEPT.grade)
                        .orderBy(max(KEPT.whole).desc())
                        .allowingInCursor(max(KEPT.whole))
                        .executeSelectAfter(cursor, size(cursor)));
        pagers.put("search", (db, cursor) -> {
            SearchRequest request = SearchRequest.fromValues(Map.of(
                    "sort", "parent.label desc nulls last, since", "fields", List.of("id"), "size", size(cursor)));
            return db.selectFrom(KEPT)
                    .select(fields().with("id", KEPT.id)
                            .with("since", KEPT.since)
                            .with("parent", fields().with("label", KEPT.parent().label)))
                    .executeSearch(cursor == null ? request : request.withAfter(cursor));
        });
        pagers.put("resource", StoredCursorsTest::ofResource);
        addLambdas(pagers);
        return pagers;
    }

    private static void addLambdas(Map<String, Pager> pagers) {
        NumberExpr<Long> negated = KEPT.whole.negate();
        var forwarded = row(KEPT.id, negated).to((id, value) -> new Forwarded(id, value));
        pagers.put(
                "lambda",
                (db, cursor) -> db.selectFrom(KEPT)
                        .select(forwarded)
                        .orderBy(negated.asc())
                        .executeSelectAfter(cursor, size(cursor)));
        Derived<Forwarded> derived = subSelectFrom(KEPT).select(forwarded).asTable("forwarded");
        pagers.put(
                "lambda in a subquery",
                (db, cursor) -> db.selectFrom(KEPT)
                        .innerJoin(derived)
                        .on(derived.get(KEPT.id).eq(KEPT.id))
                        .select(derived.row())
                        .orderBy(derived.get(negated).asc())
                        .allowingInCursor(derived.get(negated))
                        .executeSelectAfter(cursor, size(cursor)));
    }

    private static Pager by(SortKey... keys) {
        return (db, cursor) -> db.selectFrom(KEPT)
                .select(KEPT.id)
                .orderBy(keys)
                .allowingInCursor(sortValues())
                .executeSelectAfter(cursor, size(cursor));
    }

    /** No query here selects its sort keys, so its plain cursors need leave to hold them. */
    private static Expr<?>[] sortValues() {
        return new Expr<?>[] {
            KEPT.whole,
            KEPT.amount,
            KEPT.ratio,
            KEPT.label,
            KEPT.flag,
            KEPT.since,
            KEPT.opens,
            KEPT.seen,
            KEPT.made,
            KEPT.token,
            KEPT.digest,
            KEPT.grade,
            KEPT.parent().whole,
            KEPT.children().count(),
            fragmentWithType(BIGINT).sql("0 - {0}", KEPT.whole),
            rank().over(window().orderBy(KEPT.whole.desc()))
        };
    }

    private static CursorPage<?> ofResource(QueryConnection db, String cursor) {
        Resource<Kept> kept = Resource.of("kept", KEPT).attribute("whole", table -> table.whole);
        ResourceRequest request =
                ResourceRequest.NONE.with("sort", "-whole").with("page[size]", String.valueOf(size(cursor)));
        ResourceDocument page = Resources.of(db, List.of(kept))
                .query("kept", cursor == null ? request : request.with("page[after]", cursor));
        return new CursorPage<>(
                page.data().stream().map(object -> object.id().id()).toList(),
                page.next().map(next -> next.parameters().get("page[after]").get(0)),
                Optional.empty());
    }

    private static int size(String cursor) {
        return cursor == null ? 1 : 9;
    }

    @OnEveryEngine
    void everyStoredCursorOpensAtItsRow(Database database) throws IOException {
        fill(database);
        Map<String, QueryConnection> connections = Map.of(
                "plain",
                database.db(),
                "encrypted",
                database.builder().cursorSecret(SECRET).build());
        if (System.getProperty("cursors.record") != null) {
            record(database, connections, FILES.resolve(System.getProperty("cursors.record") + ".tsv"));
        }
        Set<String> opened = new HashSet<>();
        try (Stream<Path> files = Files.list(FILES)) {
            for (Path file : files.toList()) {
                for (String line : Files.readAllLines(file)) {
                    String[] cells = line.split("\t", -1);
                    if (cells[0].equals(database.dialect().name())) {
                        assertThat(PAGERS.get(cells[1])
                                        .page(connections.get(cells[2]), cells[4])
                                        .items())
                                .as(line)
                                .hasToString(cells[3]);
                        opened.add(cells[1]);
                    }
                }
            }
        }
        assertThat(opened).containsExactlyInAnyOrderElementsOf(PAGERS.keySet());
    }

    @OnEveryEngine
    void noTwoEncryptedCursorsAreAlike(Database database) {
        fill(database);
        QueryConnection db = database.builder().cursorSecret(SECRET).build();

        assertThat(PAGERS.get("key").page(db, null).next())
                .isNotEqualTo(PAGERS.get("key").page(db, null).next());
    }

    @OnEveryEngine
    void aHiddenFieldNeedsASecretHoweverItIsRead(Database database) {
        fill(database);
        var mapped = fields().with("id", KEPT.id)
                .with("whole", KEPT.whole.map(String::valueOf))
                .hiding("whole");

        assertThatThrownBy(() -> database.db()
                        .selectFrom(KEPT)
                        .select(mapped)
                        .orderBy(KEPT.whole.asc())
                        .executeSelectAfter(null, 1))
                .hasMessageContaining("secret");
    }

    /** A line has the engine, the sort, the kind of cursor, the rows after it and the cursor. */
    private static void record(Database database, Map<String, QueryConnection> connections, Path file)
            throws IOException {
        List<String> lines = new ArrayList<>();
        PAGERS.forEach((name, pager) -> new TreeMap<>(connections).forEach((kind, db) -> {
            String cursor = pager.page(db, null).next().orElseThrow();
            lines.add(String.join(
                    "\t",
                    database.dialect().name(),
                    name,
                    kind,
                    pager.page(db, cursor).items().toString(),
                    cursor));
        }));
        Files.write(file, lines, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    private static void fill(Database database) {
        database.table(
                "kept",
                "id integer primary key, parent_id integer, whole bigint, amount decimal(10, 2), ratio double precision,"
                        + " label varchar(20), flag boolean, since date, opens time(6), seen $timestamp, made $instant, token $uuid, digest $bytes, grade varchar(10)");
        // The values rise in the order of the ids 2, 3, 1.
        for (int id = 1; id <= 3; id++) {
            int step = (id + 1) % 3;
            LocalDateTime time = LocalDateTime.of(2024, 3, 29 + step, 2, 30, step, 123_456_000);
            database.db()
                    .insertInto(KEPT)
                    .set(KEPT.id, id)
                    .set(KEPT.parentId, id == 3 ? null : (Integer) 3)
                    .set(KEPT.whole, 9_000_000_000L + step)
                    .set(KEPT.amount, new BigDecimal(step + ".25"))
                    .set(KEPT.ratio, step + 0.1)
                    .set(KEPT.label, step == 2 ? null : "é" + step)
                    .set(KEPT.flag, step > 0)
                    .set(KEPT.since, time.toLocalDate())
                    .set(KEPT.opens, time.toLocalTime())
                    .set(KEPT.seen, time)
                    .set(KEPT.made, time.toInstant(ZoneOffset.UTC))
                    .set(KEPT.token, new UUID(step, step))
                    .set(KEPT.digest, new byte[] {(byte) step, -1})
                    .set(KEPT.grade, Level.values()[step])
                    .executeInsert();
        }
    }
}
