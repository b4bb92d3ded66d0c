package dev.rowloom.spring.web;

import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.spring.web.NotesApplication.NOTE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceObject;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.spring.web.NotesApplication.Note;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.mock.web.MockHttpServletRequest;

/** The manual's example of a scope. */
class ScopeManualTest extends ServedTest {

    static final class Example {
        static final Variable<String, TextExpr> VIEWER = variable("viewer", STRING.optional());

        @Bean
        Resource<Note> notes() {
            return Resource.of("notes", NOTE)
                    .attribute("title", note -> note.title, WRITABLE)
                    .scope(note -> note.owner.eq(VIEWER.value()))
                    .setOnCreate(note -> note.owner, VIEWER.value())
                    .creatable();
        }

        @Bean
        ResourceRequestBinder viewer() {
            return (resources, request) -> resources.bind(VIEWER, request.getRemoteUser());
        }
    }

    @Autowired
    QueryConnection db;

    @Test
    void aUserCreatesAndSeesTheirOwnNotes() {
        MockHttpServletRequest request = new MockHttpServletRequest();
        request.setRemoteUser("eve");
        Resources eve = new Example().viewer().bind(Resources.of(db, List.of(new Example().notes())), request);
        eve.create("notes", ResourceInput.empty().attribute("title", "Tea"), ResourceRequest.NONE);
        assertThat(eve.query("notes", ResourceRequest.NONE).data())
                .map(ResourceObject::attributes)
                .containsExactly(Map.of("title", "Tea"));
    }
}
