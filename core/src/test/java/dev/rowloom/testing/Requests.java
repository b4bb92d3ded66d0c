package dev.rowloom.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** For requests in tests, whose JSON is written with single quotes. */
public final class Requests {

    private Requests() {}

    public static String json(String singleQuoted) {
        return singleQuoted.replace('\'', '"');
    }

    public static SearchRequest request(String singleQuoted) {
        return SearchRequest.fromJson(json(singleQuoted));
    }

    public static InvalidQueryException assertInvalid(
            org.assertj.core.api.ThrowableAssert.ThrowingCallable input, String path, String... phrases) {
        InvalidQueryException failure = catchThrowableOfType(InvalidQueryException.class, input);
        assertThat(failure).isNotNull();
        for (String phrase : phrases) {
            assertThat(failure).hasMessageContaining(phrase);
        }
        assertThat(failure.path()).isEqualTo(path);
        return failure;
    }

    /** Reads a query string that has been decoded. */
    public static SearchRequest parameters(String query) {
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        for (String pair : query.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            parameters.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(parts.length == 1 ? "" : parts[1]);
        }
        return SearchRequest.fromParameters(parameters, RequestLimits.DEFAULTS);
    }
}
