package dev.rowloom.codegen;

import java.nio.file.Path;
import java.util.List;

/**
 * What one run did.
 *
 * @param tables the number of tables and views that have a class
 * @param written the files that are new or changed
 * @param deleted the files of an earlier run that are no longer needed
 * @param warnings what was left out or needs care, each with its remedy
 */
public record CodegenResult(int tables, List<Path> written, List<Path> deleted, List<String> warnings) {

    /** Keeps unmodifiable copies of the lists. */
    public CodegenResult {
        written = List.copyOf(written);
        deleted = List.copyOf(deleted);
        warnings = List.copyOf(warnings);
    }

    /** Returns the counts, as a line for a build's log. */
    public String summary() {
        return "Tables: " + tables + ". Files written: " + written.size() + ". Files deleted: " + deleted.size() + ".";
    }
}
