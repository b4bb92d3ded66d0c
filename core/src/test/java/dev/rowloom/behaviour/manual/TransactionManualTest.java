package dev.rowloom.behaviour.manual;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.behaviour.manual.ManualTest.ALBUM;
import static dev.rowloom.behaviour.manual.ManualTest.TRACK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.behaviour.connection.ProcedureTest;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.Isolation;
import dev.rowloom.execution.TransactionOptions;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs the Java examples of docs/transactions.md. */
class TransactionManualTest {

    private static QueryConnection catalogue(Database database) {
        database.table("album", "id $serial primary key, title varchar(80), artist_id integer, released integer");
        database.execute("insert into album (title, artist_id) values ('Loose Threads', 1), ('Tapes', 1)");
        database.table("track", "id integer primary key, name varchar(80), album_id integer", "1, 'Shuttle', 1");
        return database.db();
    }

    @OnEveryEngine
    void options(Database database) {
        QueryConnection db = catalogue(database);
        TransactionOptions report = TransactionOptions.READ_ONLY.withIsolation(Isolation.REPEATABLE_READ);
        long albums = db.transaction(
                report, () -> db.selectFrom(ALBUM).select(countAll()).executeSelectOne());
        assertThat(albums).isEqualTo(2);
    }

    @OnEveryEngine
    void savepointsAndHooks(Database database) {
        QueryConnection db = catalogue(database);
        List<Integer> announced = new ArrayList<>();
        List<Integer> rejected = new ArrayList<>();
        db.transaction(() -> {
            for (int id : List.of(1, 2)) {
                try {
                    db.savepoint(() -> {
                        db.afterCommit(() -> announced.add(id));
                        db.insertInto(TRACK)
                                .set(TRACK.id, id)
                                .set(TRACK.name, "Untitled")
                                .executeInsert();
                    });
                } catch (DatabaseException e) {
                    rejected.add(id);
                }
            }
        });
        assertThat(announced).containsExactly(2);
        assertThat(rejected).containsExactly(1);
    }

    @OnEveryEngine
    void streams(Database database) {
        QueryConnection db = catalogue(database);
        List<Object> export = new ArrayList<>();
        record Listing(String title, List<String> tracks) {}
        Select<Listing> listings = db.selectFrom(ALBUM)
                .select(row(ALBUM.title, ALBUM.tracks().list(track -> track.name))
                        .to(Listing::new));
        listings.executeSelectEach(export::add);

        Optional<Listing> empty;
        try (Stream<Listing> stream = listings.executeSelectStream()) {
            empty = stream.filter(listing -> listing.tracks().isEmpty()).findFirst();
        }
        assertThat(export).hasSize(2).contains(new Listing("Loose Threads", List.of("Shuttle")));
        assertThat(empty).contains(new Listing("Tapes", List.of()));
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void procedures(Database database) {
        ProcedureTest.declare(database);
        QueryConnection db = database.db();
        db.executeProcedure("add_pair", param(1), param(2), param("Untitled"));
        assertThat(database.rows("select name from item")).containsExactly("Untitled", "Untitled");
    }
}
