package dev.rowloom.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {

    private static String run(String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = CommandLine.run(
                List.of(arguments),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8));
        return status + " out: " + out.toString(StandardCharsets.UTF_8).strip() + " err: "
                + err.toString(StandardCharsets.UTF_8).strip();
    }

    @Test
    void itGeneratesAndWarns(@TempDir Path root) throws IOException {
        Path script = Files.writeString(
                root.resolve("a.sql"), "create table a (n real); create table b (n int); create table c (n int)");
        assertThat(run(
                        "--packageName=db",
                        "--outputDirectory=" + root,
                        "--scripts=" + script,
                        "--includes=a",
                        "--includes=b",
                        "--names=b=Bee"))
                .startsWith("0 out: Tables: 2. Files written: 3. Files deleted: 0. err: Warning: a.n:");
        assertThat(root.resolve("db/Bee.java")).exists();
    }

    @Test
    void aMistakeIsOneLineThatShowsNoValue() {
        assertThat(run()).isEqualTo("1 out:  err: Error: --packageName is missing. See --help.");
        assertThat(run("--user=me", "hunter2")).endsWith("Argument 2 is not of the form --setting=value. See --help.");
        assertThat(run("--packageName=db", "--outputDirectory=out", "--pasword=hunter2"))
                .endsWith("There is no setting --pasword. See --help.");
        assertThat(run("--password=a", "--password=b")).endsWith("--password is given 2 times. Give it once.");
        assertThat(run("--help")).startsWith("0 out: Generates").contains("--typeOverrides");
    }
}
