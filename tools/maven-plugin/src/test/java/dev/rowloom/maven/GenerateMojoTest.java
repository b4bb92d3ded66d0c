package dev.rowloom.maven;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.artifact.DefaultArtifact;
import org.apache.maven.artifact.handler.DefaultArtifactHandler;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.project.MavenProject;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo's build runs the plugin in Maven itself. */
class GenerateMojoTest {

    private final GenerateMojo mojo = new GenerateMojo();

    @TempDir
    Path root;

    @BeforeEach
    void configure() throws IOException {
        mojo.project = new MavenProject();
        mojo.packageName = "db";
        mojo.outputDirectory = root.resolve("out").toFile();
        mojo.scripts = List.of(Files.writeString(root.resolve("a.sql"), "create table track (id integer primary key)")
                .toFile());
    }

    @Test
    void theOutputBecomesASourceRoot() throws MojoFailureException {
        mojo.includes = Collections.singletonList(null);
        mojo.execute();
        assertThat(root.resolve("out/db/Track.java")).exists();
        assertThat(mojo.project.getCompileSourceRoots()).containsExactly(mojo.outputDirectory.getPath());
    }

    @Test
    void skippingKeepsTheSourceRoot() throws MojoFailureException {
        mojo.skip = true;
        mojo.execute();
        assertThat(mojo.outputDirectory).doesNotExist();
        assertThat(mojo.project.getCompileSourceRoots()).containsExactly(mojo.outputDirectory.getPath());
    }

    @Test
    void theDriverComesFromTheProject() throws MojoFailureException {
        mojo.url = "jdbc:sqlite::memory:";
        assertThatThrownBy(mojo::execute)
                .isInstanceOf(MojoFailureException.class)
                .hasMessageContaining("No JDBC driver");

        Artifact driver = new DefaultArtifact(
                "org.xerial", "sqlite-jdbc", "1", "runtime", "jar", null, new DefaultArtifactHandler());
        driver.setFile(new File(System.getProperty("sqlite.jar")));
        mojo.project.setArtifacts(Set.of(driver));
        mojo.execute();
        assertThat(root.resolve("out/db/Track.java")).content().contains("generatedPrimaryKey");
    }
}
