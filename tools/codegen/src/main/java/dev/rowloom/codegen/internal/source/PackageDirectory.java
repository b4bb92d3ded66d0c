package dev.rowloom.codegen.internal.source;

import dev.rowloom.codegen.CodegenException;
import dev.rowloom.codegen.CodegenResult;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The directory of the generated package. A file is the generator's if its first line says so under the file's own name,
 * so one that a user copied is not. That line is a stored format: with another, the files of earlier runs would be strangers.
 */
public final class PackageDirectory {

    /** The files that an update wrote and deleted. */
    public record Changes(List<Path> written, List<Path> deleted) {

        public CodegenResult asResult(int tables, List<String> warnings) {
            return new CodegenResult(tables, written, deleted, warnings);
        }
    }

    private static final String EXTENSION = ".java";

    private final Path directory;

    public PackageDirectory(Path root, String packageName) {
        this.directory = root.resolve(packageName.replace('.', '/'));
    }

    private static String header(String className) {
        return JavaText.ascii(
                "// Rowloom generated " + className + ", and will overwrite or delete this file. Do not edit it.");
    }

    /** Makes the directory hold these classes. If a stranger's file is in the way, nothing is changed. */
    public Changes update(SortedMap<String, String> sources) {
        try {
            Files.createDirectories(directory);
            SortedMap<String, String> own = ownFiles(sources.keySet());
            Map<Path, String> changed = new LinkedHashMap<>();
            sources.forEach((name, source) -> {
                String text = header(name) + "\n" + source;
                if (!text.equals(own.remove(name))) {
                    changed.put(fileOf(name), text);
                }
            });
            // Deletions come first: where case is ignored, an old name and a new one can be the same file.
            List<Path> stale = own.keySet().stream().map(this::fileOf).toList();
            for (Path file : stale) {
                Files.delete(file);
            }
            for (Map.Entry<Path, String> file : changed.entrySet()) {
                Files.writeString(file.getKey(), file.getValue());
            }
            return new Changes(List.copyOf(changed.keySet()), stale);
        } catch (IOException e) {
            throw new CodegenException("Cannot write to " + directory + ": " + e + ". Check outputDirectory.");
        } catch (InvalidPathException e) {
            throw new CodegenException("This system cannot name a file " + e.getInput()
                    + ". Use a UTF-8 locale, or give the table another name in names.");
        }
    }

    /** Returns the text of each file that an earlier run wrote, by the name of its class. */
    private SortedMap<String, String> ownFiles(Set<String> needed) throws IOException {
        Set<String> inTheWay = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        inTheWay.addAll(needed);
        SortedMap<String, String> own = new TreeMap<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*" + EXTENSION)) {
            for (Path file : files) {
                String fileName = file.getFileName().toString();
                String name = fileName.substring(0, fileName.length() - EXTENSION.length());
                // Latin-1 reads any bytes, and version control may have changed the line ends.
                String text = Files.isRegularFile(file)
                        ? Files.readString(file, StandardCharsets.ISO_8859_1).replace("\r\n", "\n")
                        : "";
                if (text.startsWith(header(name))) {
                    own.put(name, text);
                } else if (inTheWay.contains(name)) {
                    throw new CodegenException("The generator did not write " + file + ", so it will not overwrite it."
                            + " Move that file, or choose another packageName or outputDirectory.");
                }
            }
        }
        return own;
    }

    private Path fileOf(String className) {
        return directory.resolve(className + EXTENSION);
    }
}
