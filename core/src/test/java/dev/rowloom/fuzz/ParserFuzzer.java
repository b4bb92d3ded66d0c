package dev.rowloom.fuzz;

import com.code_intelligence.jazzer.junit.DictionaryFile;
import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.testing.Database;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Jazzer's entry points, which scripts/fuzz.sh runs. The class is not named as a test, so that the build does not load
 * Jazzer's agent: there FuzzSeedsTest calls the same targets.
 */
class ParserFuzzer {

    private static final Database DATABASE = Database.create(Dialect.valueOf(System.getProperty("fuzz.dialect", "H2")));
    private static final RequestTargets REQUESTS = new RequestTargets(DATABASE);
    private static final GridTargets GRIDS = new GridTargets(DATABASE);
    private static final TemplateTarget TEMPLATES = new TemplateTarget(DATABASE);

    @AfterAll
    static void dropDatabase() {
        DATABASE.close();
    }

    static Stream<byte[]> body() {
        return Seed.of("body").stream().map(Seed::bytes);
    }

    @MethodSource
    @DictionaryFile(resourcePath = "/fuzz/words.dict")
    @FuzzTest
    void body(byte @NotNull [] input) {
        REQUESTS.body(input);
    }

    static Stream<byte[]> filter() {
        return Seed.of("filter").stream().map(Seed::bytes);
    }

    @MethodSource
    @DictionaryFile(resourcePath = "/fuzz/words.dict")
    @FuzzTest
    void filter(byte @NotNull [] input) {
        REQUESTS.filter(input);
    }

    static Stream<byte[]> sort() {
        return Seed.of("sort").stream().map(Seed::bytes);
    }

    @MethodSource
    @DictionaryFile(resourcePath = "/fuzz/words.dict")
    @FuzzTest
    void sort(byte @NotNull [] input) {
        REQUESTS.sort(input);
    }

    static Stream<byte[]> fields() {
        return Seed.of("fields").stream().map(Seed::bytes);
    }

    @MethodSource
    @DictionaryFile(resourcePath = "/fuzz/words.dict")
    @FuzzTest
    void fields(byte @NotNull [] input) {
        REQUESTS.fields(input);
    }

    @FuzzTest
    void drawnSearch(byte @NotNull [] input) {
        REQUESTS.drawnSearch(input);
    }

    static Stream<byte[]> searchQuery() {
        return Seed.of("searchQuery").stream().map(Seed::bytes);
    }

    @MethodSource
    @DictionaryFile(resourcePath = "/fuzz/words.dict")
    @FuzzTest
    void searchQuery(byte @NotNull [] input) {
        GRIDS.searchQuery(input);
    }

    @FuzzTest
    void drawnGrid(byte @NotNull [] input) {
        GRIDS.drawnGrid(input);
    }

    static Stream<byte[]> cursor() {
        return Seed.of("cursor").stream().map(Seed::bytes);
    }

    @MethodSource
    @FuzzTest
    void cursor(byte @NotNull [] input) {
        REQUESTS.cursor(input);
    }

    @FuzzTest
    void forgedCursor(byte @NotNull [] input) {
        REQUESTS.forgedCursor(input);
    }

    @FuzzTest
    void encryptedCursor(byte @NotNull [] input) {
        REQUESTS.encryptedCursor(input);
    }

    static Stream<byte[]> resourceQuery() {
        return Seed.of("resourceQuery").stream().map(Seed::bytes);
    }

    @MethodSource
    @DictionaryFile(resourcePath = "/fuzz/words.dict")
    @FuzzTest
    void resourceQuery(byte @NotNull [] input) {
        REQUESTS.resourceQuery(input);
    }

    static Stream<byte[]> template() {
        return Seed.of("template").stream().map(Seed::bytes);
    }

    @MethodSource
    @FuzzTest
    void template(byte @NotNull [] input) {
        TEMPLATES.template(input);
    }
}
