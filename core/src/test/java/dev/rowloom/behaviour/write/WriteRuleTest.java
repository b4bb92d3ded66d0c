package dev.rowloom.behaviour.write;

import static dev.rowloom.Dsl.currentInstant;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Documents.assertProblems;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.AffectedRowsException;
import dev.rowloom.DatabaseException;
import dev.rowloom.FailureKind;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.resource.FieldOption;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.Delete;
import dev.rowloom.statement.OnConflict;
import dev.rowloom.statement.Update;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.table.WriteRule;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Audit columns, versions and soft deletion in every kind of write. */
class WriteRuleTest {

    static final class Note extends Table<Note> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final NumberExpr<Integer> folderId = column("folder_id", INT.optional());
        final TextExpr title = column("title", STRING);
        final TextExpr body = column("body", STRING.optional());
        final NumberExpr<Integer> version = column("version", INT);
        final TextExpr createdBy = column("created_by", STRING);
        final TextExpr updatedBy = column("updated_by", STRING);
        final TimeExpr<Instant> deletedAt = column("deleted_at", INSTANT.optional());

        Note() {
            super("rule_note", Note::new);
        }
    }

    static final class Folder extends Table<Folder> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr name = column("name", STRING);
        final NumberExpr<Long> version = column("version", BIGINT.optional());
        final Condition gone = column("gone", BOOLEAN);

        Folder() {
            super("rule_folder", Folder::new);
        }

        Many<Note> notes() {
            return hasMany("notes", Note::new, note -> note.folderId.eq(id));
        }
    }

    /** Another class for the notes, which knows none of the rules' columns. */
    static final class Bare extends Table<Bare> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final TextExpr title = column("title", STRING);

        Bare() {
            super("rule_note", Bare::new);
        }
    }

    record Draft(Integer id, String title, Integer version, String createdBy, String updatedBy, Instant deletedAt) {
        Draft(Integer id, String title, Integer version) {
            this(id, title, version, "forged", "forged", Instant.EPOCH);
        }
    }

    record Titled(Integer id, String title) {}

    private static final Note NOTE = new Note();
    private static final Folder FOLDER = new Folder();
    private static final Bare BARE = new Bare();
    private static final String NOTES = "select title, version, created_by, updated_by,"
            + " case when deleted_at is null then 'live' else 'gone' end from rule_note order by id";

    private String user = "ann";
    private final WriteRule versions = WriteRule.version("version");
    private final WriteRule audit = WriteRule.onInsert("created_by", STRING, () -> user)
            .and(WriteRule.onWrite("updated_by", STRING, () -> user));
    private final WriteRule soft =
            WriteRule.softDelete("deleted_at", currentInstant()).and(WriteRule.softDelete("gone", BOOLEAN, () -> true));

    /** Ann has made folder 1, with the notes a and b. Then it is Bob's turn. */
    private QueryConnection filled(Database database) {
        database.table(
                "rule_folder",
                "id integer primary key, name varchar(9) not null, version bigint, gone boolean not null");
        database.table(
                "rule_note",
                "id $serial primary key, folder_id integer, title varchar(9) not null unique, body varchar(9), version integer not null,"
                        + " created_by varchar(9) not null, updated_by varchar(9) not null, deleted_at $instant");
        QueryConnection db = database.builder()
                .writeRule(versions)
                .writeRule(audit)
                .writeRule(soft)
                .build();
        db.insertInto(FOLDER)
                .set(FOLDER.id, 1)
                .set(FOLDER.name, "home")
                .with(FOLDER.notes().children().add(List.of(new Draft(null, "a", 7), new Draft(null, "b", 7))))
                .executeInsert();
        user = "bob";
        return db;
    }

    @OnEveryEngine
    void everyInsertIsFilledAndNoRecordForges(Database database) {
        QueryConnection db = filled(database);
        db.insertInto(NOTE).set(new Draft(null, "c", 7)).executeInsertReturningKey(NOTE.id);
        db.insertInto(NOTE)
                .values(List.of(new Draft(null, "d", 7), new Draft(null, "e", 7)))
                .executeInsert();
        db.executeBatch(List.of(
                db.insertInto(NOTE).set(NOTE.title, "f"), db.insertInto(NOTE).set(NOTE.title, "g")));
        db.insertInto(NOTE)
                .from(subSelectFrom(FOLDER))
                .set(NOTE.title, FOLDER.name)
                .executeInsert();
        db.insertInto(NOTE)
                .values(
                        List.of("i", "j"),
                        (row, title) ->
                                row.set(NOTE.title, title).setIfNotNull(NOTE.version, title.equals("i") ? 5 : null))
                .executeInsert();

        assertThat(database.rows(NOTES))
                .containsExactly(
                        "a 0 ann ann live",
                        "b 0 ann ann live",
                        "c 0 bob bob live",
                        "d 0 bob bob live",
                        "e 0 bob bob live",
                        "f 0 bob bob live",
                        "g 0 bob bob live",
                        "home 0 bob bob live",
                        "i 5 bob bob live",
                        "j 0 bob bob live");
    }

    @OnEveryEngine
    void everyUpdateRaisesTheVersionOnce(Database database) {
        QueryConnection db = filled(database);
        Update first = db.update(NOTE).where(NOTE.id.eq(1));
        first.set(NOTE.body, "x").executeUpdate();
        first.set(NOTE.body, "y").set(NOTE.version, NOTE.version.add(1)).executeUpdate();
        db.executeBatch(List.of(first.set(NOTE.body, "z"), first.set(NOTE.body, "w")));
        Note alias = NOTE.as("n");
        int returned = db.update(alias)
                .set(alias.body, "v")
                .where(alias.id.eq(1))
                .returning(alias.version)
                .executeOne();
        db.update(NOTE)
                .join(FOLDER, FOLDER.id.eq(NOTE.folderId))
                .set(NOTE.body, FOLDER.name)
                .executeUpdate();

        assertThat(returned).isEqualTo(5);
        assertThat(first.setIfNotNull(NOTE.body, null).executeUpdate()).isZero();
        assertThat(database.rows(NOTES)).containsExactly("a 6 ann bob live", "b 1 ann bob live");
        database.execute("update rule_folder set version = null");
        db.update(FOLDER).set(FOLDER.name, "work").allowingNoWhere().executeUpdate();
        assertThat(database.rows("select version from rule_folder")).containsExactly("1");
    }

    @OnEveryEngine
    void anUpdateFromARecordChecksItsVersion(Database database) {
        QueryConnection db = filled(database);
        assertThat(db.update(NOTE).set(new Draft(1, "new", 0)).executeUpdate()).isOne();
        db.transaction(() -> {
            for (Update stale : List.of(
                    db.update(NOTE).set(new Draft(1, "stale", 0)),
                    db.update(NOTE).set(new Draft(1, "stale", null)),
                    db.update(NOTE).set(NOTE.version, NOTE.version.add(1)).set(new Draft(1, "stale", 0)))) {
                assertThatThrownBy(stale::executeUpdate)
                        .isInstanceOf(AffectedRowsException.class)
                        .hasMessageContaining("version");
            }
            db.update(NOTE).set(new Titled(2, "kept")).executeUpdate();
        });
        assertThatThrownBy(() -> db.executeBatch(List.of(
                        db.update(NOTE).set(new Draft(2, "undone", 1)),
                        db.update(NOTE).set(new Draft(1, "stale", 0)))))
                .isInstanceOf(AffectedRowsException.class);

        record Keyless(String body, int version) {}
        Update all = db.update(NOTE).set(new Keyless("all", 1));
        assertRefused(all::executeUpdate, "no condition");
        assertRefused(all.where(NOTE.title.eqIfValue(null))::executeUpdate, "skipped");
        assertThat(database.rows(NOTES)).containsExactly("new 1 ann bob live", "kept 1 ann bob live");
    }

    @OnEveryEngine
    void anUpsertKeepsWhatOnlyAnInsertSets(Database database) {
        QueryConnection db = filled(database);
        db.insertInto(NOTE)
                .values(List.of(new Draft(null, "a", 7), new Draft(null, "c", 7)))
                .onConflict(NOTE.title)
                .doUpdate()
                .executeInsert();
        OnConflict second = db.insertInto(NOTE).set(NOTE.title, "b").onConflict(NOTE.title);
        second.doNothing().executeInsert();
        second.doUpdate(note -> note.set(NOTE.body, "no"), NOTE.body.isNotNull())
                .executeInsert();
        assertThat(database.rows(NOTES)).containsExactly("a 1 ann bob live", "b 0 ann ann live", "c 0 bob bob live");

        second.doUpdate(note -> note.set(NOTE.body, "yes"), NOTE.body.isNull()).executeInsert();
        assertThat(database.rows(NOTES)).contains("b 1 ann bob live");
    }

    @OnEveryEngine
    void aSoftlyDeletedRowIsHiddenAndNeverRevived(Database database) {
        QueryConnection db = filled(database);
        Delete first = db.deleteFrom(NOTE).where(NOTE.id.eq(1));
        assertThat(first.returning(NOTE.title).executeMany()).containsExactly("a");
        assertThat(first.executeDelete()).isZero();
        assertRefused(db.deleteFrom(NOTE)::executeDelete, "no condition");
        assertThatThrownBy(db.insertInto(NOTE)
                        .set(NOTE.title, "a")
                        .onConflict(NOTE.title)
                        .doUpdate()::executeInsert)
                .isInstanceOfSatisfying(
                        DatabaseException.class, e -> assertThat(e.kind()).isEqualTo(FailureKind.DUPLICATE_KEY));

        assertThat(database.rows(NOTES)).containsExactly("a 1 ann bob gone", "b 0 ann ann live");
        assertThat(db.selectFrom(FOLDER)
                        .select(FOLDER.notes().list(note -> note.title))
                        .executeSelectOne())
                .containsExactly("b");
        assertThat(db.selectFrom(NOTE)
                        .select(NOTE.title)
                        .withoutRowFilter(soft.rowFilter())
                        .executeSelectMany())
                .hasSize(2);
        db.deleteFrom(FOLDER).where(FOLDER.id.eq(1)).executeDelete();
        assertThat(db.selectFrom(FOLDER).select(FOLDER.id).executeSelectMany()).isEmpty();
        assertThat(database.rows("select id from rule_folder where gone")).containsExactly("1");
    }

    @OnEveryEngine
    void aStatementCanOptOut(Database database) {
        QueryConnection db = filled(database);
        Update forged = db.update(NOTE).set(NOTE.createdBy, "eve").where(NOTE.id.eq(1));
        assertRefused(forged::executeUpdate, "rule_note.created_by", "withoutWriteRule");
        assertRefused(forged.withoutWriteRule(WriteRule.version("version"))::executeUpdate, "same instance");
        assertRefused(
                db.insertInto(NOTE).values(List.of("x"), (row, title) -> row.set(NOTE.updatedBy, title))::executeInsert,
                "rule_note.updated_by");
        forged.withoutWriteRule(audit.and(versions)).executeUpdate();
        db.deleteFrom(NOTE).allowingNoWhere().executeDelete();
        db.update(NOTE)
                .setNull(NOTE.deletedAt)
                .where(NOTE.id.eq(1))
                .withoutWriteRule(soft)
                .executeUpdate();
        db.deleteFrom(NOTE)
                .where(NOTE.deletedAt.isNotNull())
                .withoutWriteRule(soft)
                .executeDelete();

        assertThat(database.rows(NOTES)).containsExactly("a 2 eve bob live");
    }

    @OnEveryEngine
    void aNestedWriteRaisesItsParentOnlyIfItChangesSomething(Database database) {
        QueryConnection db = filled(database);
        Update home = db.update(FOLDER).where(FOLDER.id.eq(1));
        Function<List<?>, Update> replacing =
                notes -> home.with(FOLDER.notes().children().replace(note -> note.id, notes));
        Update same = replacing.apply(List.of(new Draft(1, "a", 0), new Draft(2, "b", 0)));
        same.executeUpdate();
        db.transaction(same::executeUpdate);
        assertThat(database.rows(NOTES)).containsExactly("a 0 ann ann live", "b 0 ann ann live");
        assertThat(database.rows("select version from rule_folder")).containsExactly("0");

        replacing
                .apply(List.of(new Draft(1, "edited", 0), new Draft(null, "c", 3)))
                .executeUpdate();
        assertThatThrownBy(replacing.apply(List.of(new Draft(1, "stale", 0)))::executeUpdate)
                .isInstanceOf(AffectedRowsException.class);
        assertThat(database.rows(NOTES))
                .containsExactly("edited 1 ann bob live", "b 1 ann bob gone", "c 0 bob bob live");
        assertThat(database.rows("select version from rule_folder")).containsExactly("1");

        replacing.apply(List.of()).set(FOLDER.name, "empty").executeUpdate();
        assertThat(database.rows("select version from rule_folder")).containsExactly("2");
    }

    @OnEveryEngine
    void aClassThatLacksTheColumnCannotPassByARule(Database database) {
        QueryConnection byName = filled(database);
        assertRefused(byName.deleteFrom(BARE).where(BARE.id.eq(1))::executeDelete, "does not declare");
        assertRefused(byName.selectFrom(BARE).select(BARE.id)::executeSelectMany, "deleted_at", "does not declare");
        assertRefused(
                byName.selectFrom(FOLDER).select(fragmentWithType(BIGINT).sql("(select count(*) from rule_note)"))
                        ::executeSelectMany,
                "Raw SQL");

        QueryConnection byColumn = database.builder()
                .writeRule(WriteRule.version(NOTE.version))
                .writeRule(WriteRule.softDelete(NOTE.deletedAt, Instant::now))
                .build();
        byColumn.deleteFrom(BARE).where(BARE.id.eq(1)).executeDelete();
        assertThat(byColumn.selectFrom(BARE).select(BARE.title).executeSelectMany())
                .containsExactly("b");
        assertThat(database.rows(NOTES)).containsExactly("a 1 ann ann gone", "b 0 ann ann live");
    }

    @OnEveryEngine
    void aRecordsNullInARequiredColumnIsOneViolationInEveryWrite(Database database) {
        QueryConnection db = filled(database);
        List<Titled> kept = List.of(new Titled(1, null));
        for (ThrowingCallable write : List.<ThrowingCallable>of(
                db.insertInto(NOTE).set(new Titled(null, null))::executeInsert,
                db.update(NOTE).set(kept.get(0))::executeUpdate,
                db.update(FOLDER)
                        .where(FOLDER.id.eq(1))
                        .with(FOLDER.notes().children().replace(note -> note.id, kept))::executeUpdate)) {
            assertThatThrownBy(write)
                    .isInstanceOfSatisfying(
                            DatabaseException.class, e -> assertThat(e.kind()).isEqualTo(FailureKind.NOT_NULL));
        }
        assertThat(database.rows(NOTES)).containsExactly("a 0 ann ann live", "b 0 ann ann live");
    }

    @OnEveryEngine
    void resourcesFollowTheRulesAndHaveEntityTags(Database database) {
        Resources api = Resources.of(
                filled(database),
                List.of(
                        Resource.of("notes", NOTE)
                                .attribute("title", note -> note.title, FieldOption.WRITABLE)
                                .attribute("version", note -> note.version)
                                .attribute("author", note -> note.createdBy, FieldOption.WRITABLE)
                                .creatable()
                                .deletable(),
                        Resource.of("folders", FOLDER).toMany("notes", "notes", Folder::notes, FieldOption.WRITABLE)));
        Function<String, ResourceInput> titled = title -> ResourceInput.empty().attribute("title", title);
        Function<String, Resources> ifMatch = header -> api.bind(Resources.IF_MATCH, header);
        ResourceRequest none = ResourceRequest.NONE;

        assertThat(api.create("notes", titled.apply("c"), none).etag()).hasValue("\"0\"");
        assertThat(ifMatch.apply("\"7\", \"0\"")
                        .update("notes", "1", titled.apply("new"), none)
                        .etag())
                .hasValue("\"1\"");
        assertProblems(() -> ifMatch.apply("\"0\"").update("notes", "1", titled.apply("stale"), none), "STALE");
        assertProblems(() -> ifMatch.apply("W/\"1\"").delete("notes", "1"), "STALE");
        assertProblems(() -> ifMatch.apply("\"0\"").delete("notes", "9"), "NOT_FOUND");
        assertProblems(
                () -> api.update("notes", "1", titled.apply("x").attribute("version", 0), none),
                "CONFLICT /data/attributes/version");
        assertProblems(
                () -> api.update("notes", "1", titled.apply("x").attribute("author", "eve"), none),
                "FORBIDDEN /data/attributes/author");
        assertProblems(() -> api.update("notes", "1", titled.apply("b"), none), "CONFLICT /data/attributes/title");
        ifMatch.apply("*").delete("notes", "2");
        List<ResourceId> third = List.of(new ResourceId("notes", "3"));
        ifMatch.apply("\"0\"").link("folders", "1", "notes", third);
        api.link("folders", "1", "notes", third);

        assertThat(api.get("folders", "1", none).etag()).hasValue("\"1\"");
        assertThat(api.query("notes", none).etag()).isEmpty();
        assertThat(database.rows(NOTES)).containsExactly("new 1 ann bob live", "b 1 ann bob gone", "c 1 bob bob live");
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MYSQL, Dialect.MARIADB})
    void anUnchangedRowIsNotTakenForAMissingOne(Database database) {
        filled(database);
        if (database.dialect() == Dialect.POSTGRESQL) {
            database.execute(
                    "create trigger spare before update on rule_folder for each row execute function suppress_redundant_updates_trigger()");
        }
        try (HikariDataSource pool = database.newPool(true)) {
            pool.setJdbcUrl(database.url() + "&useAffectedRows=true");
            QueryConnection db = QueryConnection.of(pool);
            Update same = db.update(FOLDER).set(FOLDER.name, "home").where(FOLDER.id.eq(1));
            Resources api = Resources.of(
                    db,
                    List.of(Resource.of("folders", FOLDER)
                            .attribute("name", folder -> folder.name, FieldOption.WRITABLE)));

            assertThat(same.expectingRows(1).executeUpdate()).isOne();
            assertThat(same.with(FOLDER.notes().children().remove(note -> note.id, List.of(1)))
                            .executeUpdate())
                    .isOne();
            assertThat(api.update("folders", "1", ResourceInput.empty().attribute("name", "home"), ResourceRequest.NONE)
                            .data())
                    .hasSize(1);
            assertThatThrownBy(same.where(FOLDER.id.eq(2)).expectingRows(1)::executeUpdate)
                    .isInstanceOf(AffectedRowsException.class);
        }
    }

    @Test
    void aRuleThatCannotWorkIsRefused() {
        assertRefused(() -> WriteRule.version(NOTE.title), "INT or BIGINT");
        assertRefused(() -> WriteRule.version(NOTE.as("n").version), "no alias");
        assertRefused(() -> WriteRule.onInsert(NOTE.id, () -> 1), "primary key");
        assertRefused(() -> WriteRule.softDelete(NOTE.title, () -> "x"), "optional");
        Function<WriteRule, ThrowingCallable> deleting = rule -> QueryConnection.builder(Dialect.H2)
                .writeRule(rule)
                .build()
                .deleteFrom(NOTE)
                .where(NOTE.id.eq(1))::toSql;
        assertRefused(deleting.apply(WriteRule.version("title")), "another type");
        assertRefused(
                deleting.apply(WriteRule.version(NOTE.version).and(WriteRule.version(NOTE.folderId))), "one version");
        assertRefused(
                deleting.apply(WriteRule.onWrite(NOTE.body, () -> "").and(WriteRule.onInsert(NOTE.body, () -> ""))),
                "two write rules");
        assertRefused(deleting.apply(WriteRule.softDelete(NOTE.deletedAt, () -> null)), "marks no row");
    }
}
