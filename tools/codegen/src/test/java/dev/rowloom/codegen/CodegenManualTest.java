package dev.rowloom.codegen;

import static dev.rowloom.Dsl.row;
import static dev.rowloom.codegen.shop.Tables.PLAYLIST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Java examples of docs/codegen.md. */
class CodegenManualTest {

    @OnEveryEngine
    void query(Database database) throws IOException {
        QueryConnection db = Shop.on(database);

        record Song(String name, @Nullable String artist) {}
        record Mix(String name, List<Song> songs) {}

        var songs = PLAYLIST.tracks()
                .list(track -> row(track.name, track.album().artist().name).to(Song::new));
        List<Mix> mixes = db.selectFrom(PLAYLIST)
                .select(row(PLAYLIST.name, songs).to(Mix::new))
                .executeSelectMany();

        assertThat(mixes)
                .containsExactlyInAnyOrder(
                        new Mix("Morning", List.of(new Song("Selvedge", "Warp and Weft"), new Song("Single", null))),
                        new Mix("Empty", List.of()));
    }

    @Test
    void library(@TempDir Path sourceRoot) throws IOException {
        Path migrations = Shop.MIGRATIONS;

        CodegenResult result = Codegen.of("dev.rowloom.codegen.shop", sourceRoot)
                .migrations(List.of(migrations))
                .placeholders(List.of("serial=integer auto_increment"))
                .generate();

        assertThat(result.summary()).isEqualTo("Tables: 10. Files written: 11. Files deleted: 0.");
        assertThat(Shop.sourcesIn(sourceRoot)).isEqualTo(Shop.sourcesIn(Shop.KEPT));
    }

    @Test
    void thePageShowsARealClass() throws IOException {
        String track = Shop.sourcesIn(Shop.KEPT).get("Track.java");
        assertThat(Files.readString(Path.of("../../docs/codegen.md")))
                .containsIgnoringWhitespaces(track.substring(track.indexOf("public final class")));
    }
}
