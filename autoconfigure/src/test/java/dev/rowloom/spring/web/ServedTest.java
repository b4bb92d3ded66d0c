package dev.rowloom.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.rowloom.spring.Shops;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.jdbc.core.JdbcTemplate;

/** Talks to {@link NotesApplication} on Tomcat. Ann has the notes 1 to 4, and Bob 5 and 6. JSON has single quotes here. */
@SpringBootTest(
        classes = NotesApplication.class,
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "server.address=127.0.0.1",
            "spring.flyway.enabled=false",
            "spring.liquibase.enabled=false",
            Shops.NO_JPA,
            "rowloom.json-api.path=api/",
            "rowloom.json-api.custom-parameters=actAs",
            // None of these may change a document.
            "server.tomcat.relaxed-query-chars=|",
            "server.servlet.encoding.force=true",
            "spring.servlet.encoding.force=true",
            "spring.jackson.default-property-inclusion=non_empty"
        })
abstract class ServedTest {

    static final String JSON_API = "application/vnd.api+json";

    private static final HttpClient HTTP = HttpClient.newHttpClient();

    record Answer(int status, java.net.http.HttpHeaders headers, String body) {
        @SuppressWarnings("TypeParameterUnusedInFormals") // as JsonPath has it
        <T> T at(String path) {
            return JsonPath.read(body, path);
        }

        List<String> ids() {
            return at("$.data[*].id");
        }

        String header(String name) {
            return headers.firstValue(name).orElse(null);
        }

        /** Each error is given as its status, and the value of its source if it has one. */
        Answer isError(int overall, String... errors) {
            assertThat(status).as(body).isEqualTo(overall);
            assertThat(header("Content-Type")).isEqualTo(JSON_API);
            assertThat(this.<Map<String, Object>>at("$")).containsOnlyKeys("errors", "jsonapi");
            assertThat(this.<List<Map<String, Object>>>at("$.errors"))
                    .map(error -> error.get("status")
                            + (error.get("source") instanceof Map<?, ?> source
                                    ? " " + source.values().iterator().next()
                                    : ""))
                    .containsExactly(errors);
            return this;
        }
    }

    @LocalServerPort
    int port;

    @Autowired
    JdbcTemplate jdbc;

    @BeforeEach
    void fill() {
        jdbc.execute("""
                drop all objects;
                create table folder (name varchar(40) primary key);
                create table note (
                    id int auto_increment primary key, owner varchar(9) not null, title varchar(20) not null unique,
                    folder_name varchar(40) references folder, parent_id int references note, due timestamp(6),
                    weight decimal(30, 20), mood varchar(9), cost int, icon varbinary(9), extra json);
                insert into folder values ('home'), ('work'), ('größe & mehr?');
                insert into note (owner, title, folder_name, parent_id) values
                    ('ann', 'Milk', 'home', null), ('ann', 'Eggs', 'home', 1), ('ann', 'Rent', 'home', null),
                    ('ann', 'Idea', null, null), ('bob', 'Plan', 'work', null), ('bob', 'Soap', 'home', 1);
                update note set parent_id = 5 where id = 3""");
    }

    String url(String path) {
        return path.startsWith("http") ? path : "http://127.0.0.1:" + port + path;
    }

    Answer get(String path) {
        return send("ann", "GET", path, null);
    }

    Answer send(String user, String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url(path)))
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')));
        if (user != null) {
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder().encodeToString((user + ":" + user).getBytes(StandardCharsets.UTF_8)));
        }
        if (body != null) {
            request.header("Content-Type", JSON_API);
        }
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        try {
            HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Answer(response.statusCode(), response.headers(), response.body());
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    List<String> column(String sql) {
        return jdbc.queryForList(sql, String.class);
    }
}
