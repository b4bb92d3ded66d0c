package dev.rowloom.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFilesTest {

    private static final String TWO_TABLES = "create table one (id int); create table two (id int);";

    private Output output;

    @BeforeEach
    void makeOutput(@TempDir Path root) {
        output = new Output(root);
    }

    @Test
    void onlyWhatChangedIsWrittenAgain() throws IOException {
        output.fromScript(TWO_TABLES).generate();
        Files.setLastModifiedTime(output.file("One"), FileTime.fromMillis(0));
        assertThat(output.fromScript(TWO_TABLES + "alter table two add n int")
                        .generate()
                        .written())
                .containsExactly(output.file("Two"));
        assertThat(Files.getLastModifiedTime(output.file("One")).toMillis()).isZero();
    }

    @Test
    void onlyItsOwnFilesAreDeleted() throws IOException {
        output.fromScript(TWO_TABLES).generate();
        Path copy = Files.copy(output.file("Two"), output.file("Tw"));
        Path own = Files.write(output.file("Mine"), new byte[] {-1});
        assertThat(output.fromScript(TWO_TABLES)
                        .excludes(List.of("public.t*"))
                        .generate()
                        .deleted())
                .containsExactly(output.file("Two"));
        assertThat(output.file("Two")).doesNotExist();
        assertThat(List.of(copy, own, output.file("One"))).allMatch(Files::exists);
    }

    @Test
    void aStrangersFileStopsTheRunBeforeAnyChange() throws IOException {
        Files.createDirectories(output.file("Two").getParent());
        Files.writeString(output.file("Two"), "class Two {}");
        assertThatThrownBy(output.fromScript(TWO_TABLES)::generate)
                .hasMessageContaining("did not write " + output.file("Two"));
        assertThat(output.source("Two")).isEqualTo("class Two {}");
        assertThat(output.file("One")).doesNotExist();
    }
}
