package dev.rowloom.spring.web;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.resource.FieldOption.HIDDEN;
import static dev.rowloom.resource.FieldOption.NORMALLY_HIDDEN;
import static dev.rowloom.resource.FieldOption.SORTABLE;
import static dev.rowloom.resource.FieldOption.WRITABLE;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.JsonExpr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.resource.Resource;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.Locale;
import java.util.Map;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Notes that belong to the signed-in user, in folders that everyone sees. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
class NotesApplication implements WebMvcConfigurer {

    enum Mood {
        CALM,
        LOUD
    }

    record Stats(int titleLength, @JsonIgnore String secret) {}

    record Cents(int amount) {}

    static final class Folder extends Table<Folder> {
        final TextExpr name = primaryKey("name", STRING);

        Folder() {
            super("folder", Folder::new);
        }

        Many<Note> notes() {
            return hasMany("notes", Note::new, note -> note.folderName.eq(name));
        }
    }

    static final class Note extends Table<Note> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final TextExpr owner = column("owner", STRING);
        final TextExpr title = column("title", STRING);
        final TextExpr folderName = column("folder_name", STRING.optional());
        final NumberExpr<Integer> parentId = column("parent_id", INT.optional());
        final TimeExpr<LocalDateTime> due = column("due", LOCAL_DATE_TIME.optional());
        final NumberExpr<BigDecimal> weight = column("weight", DECIMAL.optional());
        final Expr<Mood> mood = column(
                "mood",
                STRING.adapt(
                                Mood.class,
                                text -> Mood.valueOf(text.toUpperCase(Locale.ROOT)),
                                value -> value.name().toLowerCase(Locale.ROOT))
                        .optional());
        final Expr<Cents> cost =
                column("cost", INT.adapt(Cents.class, Cents::new, Cents::amount).optional());
        final Expr<byte[]> icon = column("icon", BYTES.optional());
        final JsonExpr extra = column("extra", JSON.optional());

        Note() {
            super("note", Note::new);
        }

        Folder folder() {
            return belongsTo("folder", Folder::new, folder -> folder.name.eq(folderName));
        }

        Note parent() {
            return belongsTo("parent", Note::new, parent -> parent.id.eq(parentId));
        }
    }

    static final Note NOTE = new Note();
    static final Variable<String, TextExpr> VIEWER = variable("viewer", STRING.optional());

    @Bean
    Resource<Note> notes() {
        return Resource.of("notes", NOTE)
                .attribute("title", note -> note.title, WRITABLE)
                .attribute("owner", note -> note.owner, HIDDEN)
                .attribute("due", note -> note.due, WRITABLE, NORMALLY_HIDDEN)
                .attribute("weight", note -> note.weight, WRITABLE, NORMALLY_HIDDEN)
                .attribute("mood", note -> note.mood, WRITABLE, NORMALLY_HIDDEN)
                .attribute("cost", note -> note.cost, WRITABLE, NORMALLY_HIDDEN)
                .attribute("icon", note -> note.icon, WRITABLE, NORMALLY_HIDDEN)
                .attribute("extra", note -> note.extra, WRITABLE, NORMALLY_HIDDEN)
                .computed(
                        "stats",
                        Stats.class,
                        note -> note.title.map(title -> new Stats(title.length(), "hush")),
                        NORMALLY_HIDDEN)
                .queryField(
                        "broken", note -> fragmentWithType(INT).sql("no_such_function({0})", note.id), NORMALLY_HIDDEN)
                .toOne("folder", "folders", Note::folder, WRITABLE)
                .toOne("parent", "notes", Note::parent, WRITABLE)
                .scope(note -> note.owner.eq(VIEWER.value()))
                .setOnCreate(note -> note.owner, VIEWER.value())
                .creatable()
                .deletable();
    }

    @Bean
    Resource<Folder> folders() {
        return Resource.of("folders", new Folder())
                .toMany("notes", "notes", Folder::notes, WRITABLE)
                .includeLimit("notes", 2)
                .countOf("note_count", "notes", SORTABLE)
                .pageSize(20, 50);
    }

    @Bean
    ResourceRequestBinder viewer() {
        return (resources, request) -> switch (String.valueOf(request.getParameter("actAs"))) {
            case "root" -> throw new AccessDeniedException("No");
            case "teapot" -> throw new ResponseStatusException(HttpStatus.TOO_MANY_REQUESTS, "Slow down.");
            default -> resources.bind(VIEWER, request.getRemoteUser());
        };
    }

    @Bean
    SecurityFilterChain security(HttpSecurity http) throws Exception {
        return http.csrf(csrf -> csrf.disable())
                .httpBasic(Customizer.withDefaults())
                .authorizeHttpRequests(requests -> requests.requestMatchers("/api/notes/**")
                        .authenticated()
                        .anyRequest()
                        .permitAll())
                .build();
    }

    @Bean
    @SuppressWarnings("deprecation") // hashing on each request would only slow the tests
    org.springframework.security.crypto.password.PasswordEncoder plainPasswords() {
        return org.springframework.security.crypto.password.NoOpPasswordEncoder.getInstance();
    }

    @Bean
    UserDetailsService users() {
        return new InMemoryUserDetailsManager(
                User.withUsername("ann").password("ann").roles("USER").build(),
                User.withUsername("bob").password("bob").roles("USER").build());
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(new HandlerInterceptor() {
            @Override
            public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
                response.setHeader("X-Intercepted", "yes");
                return true;
            }
        });
    }

    @RestController
    static class Own {
        private final QueryConnection db;

        Own(QueryConnection db) {
            this.db = db;
        }

        @GetMapping("/api/folders/summary")
        String summary() {
            return "own";
        }

        @RequestMapping(
                path = "/search",
                method = {RequestMethod.GET, RequestMethod.POST})
        CursorPage<Map<String, Object>> search(SearchRequest request) {
            return db.selectFrom(NOTE).select(NOTE.id).executeSearch(request);
        }
    }
}
