package dev.rowloom.spring;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class PropertiesTest {

    /** A name, and a default if that is written as code. */
    private static final Pattern ROW = Pattern.compile("(?m)^\\| `([^`]+)` \\| (?:`([^`]*)`|[^|`]+) \\| \\S");

    @Test
    void theManualHasEveryPropertyOfTheMetadataWithItsDefault() throws IOException {
        String metadata = Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
        List<Map<String, Object>> properties = JsonPath.read(metadata, "$.properties[?(!@.deprecated)]");
        assertThat(properties).isNotEmpty().allMatch(property -> property.containsKey("description"));
        assertThat(ROW.matcher(Files.readString(Path.of("../docs/properties.md")))
                        .results()
                        .map(row -> row.group(1) + "=" + row.group(2)))
                .containsExactlyInAnyOrderElementsOf(properties.stream()
                        .map(property -> property.get("name") + "="
                                + (List.of().equals(property.get("defaultValue"))
                                        ? null
                                        : property.get("defaultValue")))
                        .toList());
    }
}
