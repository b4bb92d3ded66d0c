package dev.rowloom.spring;

import static dev.rowloom.Dsl.dynamicPick;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.JsonView;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import dev.rowloom.Dsl;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Projection;
import dev.rowloom.resource.Resource;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.ser.std.SimpleBeanPropertyFilter;
import tools.jackson.databind.ser.std.SimpleFilterProvider;
import tools.jackson.databind.util.StdConverter;

/** A request shows what Jackson writes of the record, and cannot probe the rest. Each case runs on Jackson 2 and 3. */
class JacksonMaskTest {
    private static final String CARD = "4111111111111111";

    static final class Holder extends Table<Holder> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr card = column("card", STRING);
        final TextExpr note = column("note", STRING.optional());
        final TimeExpr<LocalDate> since = column("since", LOCAL_DATE);

        Holder() {
            super("holder", Holder::new);
        }

        Many<Holder> selves() {
            return hasMany("selves", Holder::new, self -> self.id.eq(id));
        }
    }

    private static final Holder HOLDER = new Holder();

    public static final class Stars2 extends JsonSerializer<Object> {
        @Override
        public void serialize(Object value, com.fasterxml.jackson.core.JsonGenerator out, SerializerProvider context)
                throws IOException {
            out.writeString("*" + value.toString().length());
        }
    }

    public static final class Stars3 extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator out, SerializationContext context) {
            out.writeString("*" + value.toString().length());
        }
    }

    public static final class Length2 extends com.fasterxml.jackson.databind.util.StdConverter<String, Integer> {
        @Override
        public Integer convert(String value) {
            return value.length();
        }
    }

    public static final class Length3 extends StdConverter<String, Integer> {
        @Override
        public Integer convert(String value) {
            return value.length();
        }
    }

    record Plain(int id, String card) {}

    record Serialized(
            int id,

            @JsonSerialize(using = Stars3.class)
            @com.fasterxml.jackson.databind.annotation.JsonSerialize(using = Stars2.class)
            String card) {}

    record Converted(
            int id,

            @JsonSerialize(converter = Length3.class)
            @com.fasterxml.jackson.databind.annotation.JsonSerialize(converter = Length2.class)
            String card) {}

    record Elements(
            int id,

            @JsonSerialize(contentUsing = Stars3.class)
            @com.fasterxml.jackson.databind.annotation.JsonSerialize(contentUsing = Stars2.class)
            List<String> card) {}

    record WriteOnly(
            int id,

            @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
            String card) {}

    @JsonIgnoreProperties("card")
    record Ignoring(int id, String card) {}

    @JsonFilter("cards")
    record Filtered(int id, String card) {}

    @JsonFilter("perResponse")
    record FilteredLater(int id, String card) {}

    record MixedOut(int id, String card) {}

    record MixedStars(int id, String card) {}

    interface Out {
        @JsonIgnore
        String card();
    }

    interface Starred {
        @JsonSerialize(using = Stars3.class)
        @com.fasterxml.jackson.databind.annotation.JsonSerialize(using = Stars2.class)
        String card();
    }

    @JsonSerialize(using = Stars3.class)
    @com.fasterxml.jackson.databind.annotation.JsonSerialize(using = Stars2.class)
    record StarredCard(String number) {}

    record ShortCard(String number) {
        @JsonValue
        String lastFour() {
            return number.substring(12);
        }
    }

    record WholeCard(@JsonValue String number) {}

    record Typed(int id, Object card) {}

    public static final class Mutable {
        private int id;
        private String card;

        public int getId() {
            return id;
        }

        public void setId(int id) {
            this.id = id;
        }

        @JsonSerialize(using = Stars3.class)
        @com.fasterxml.jackson.databind.annotation.JsonSerialize(using = Stars2.class)
        public String getCard() {
            return card;
        }

        public void setCard(String card) {
            this.card = card;
        }
    }

    record Without(int id, @JsonIgnoreProperties("card") Object owner) {}

    record Only(int id, @JsonIncludeProperties("id") Object owner) {}

    record Spread(int id, @JsonAnyGetter Map<String, Object> owner) {}

    record Nesting(int id, Object owner) {}

    record Unwrapping(
            int id, @JsonUnwrapped(prefix = "owner_") Serialized owner) {}

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Formatted(
            @JsonFormat(shape = JsonFormat.Shape.STRING) int id,

            @JsonProperty("from") @JsonFormat(pattern = "dd.MM.yyyy")
            Optional<LocalDate> since,

            @Nullable String note,
            List<Plain> none) {}

    interface Everyone {}

    interface Staff extends Everyone {}

    record Viewed(
            @JsonView(Everyone.class) int id,
            @JsonView(Staff.class) String card) {}

    /** A connection, and the mapper of its application. */
    private record Application(QueryConnection db, Function<Object, String> json) {
        Select<?> all(Selectable<?> projection) {
            return db.selectFrom(HOLDER).select(projection);
        }

        List<?> search(Selectable<?> projection, String request) {
            return all(projection)
                    .executeSearch(SearchRequest.fromJson(request.replace('\'', '"')))
                    .items();
        }

        /** Asserts that a search and both kinds of pick write what the records do, and returns that. */
        String sameJson(Projection<?> projection, String... paths) {
            String records = json.apply(all(projection).executeSelectMany());
            for (List<?> maps : List.of(
                    search(projection, "{}"),
                    all(db.dynamicPick(projection, List.of(paths))).executeSelectMany())) {
                assertThat(tree(json.apply(maps))).isEqualTo(tree(records));
            }
            return records;
        }

        void assertCannotProbe(Projection<?> projection, String filter, String sort) {
            assertThatThrownBy(() -> search(projection, "{'filter': " + filter + "}"))
                    .isInstanceOf(InvalidQueryException.class);
            assertThatThrownBy(() -> search(projection, "{'sort': '" + sort + "'}"))
                    .isInstanceOf(InvalidQueryException.class);
        }
    }

    private static Object tree(String json) {
        return JsonMapper.builder().build().readTree(json);
    }

    private static void fill(JdbcTemplate jdbc) {
        jdbc.execute(
                "create table holder (id integer primary key, card varchar(20) not null, note varchar(9), since date not null)");
        jdbc.execute("insert into holder values (1, '" + CARD + "', null, date '2024-01-31')");
    }

    private static void onBoth(Consumer<Application> check) {
        ObjectMapper two = new ObjectMapper()
                .findAndRegisterModules()
                .addMixIn(MixedOut.class, Out.class)
                .addMixIn(MixedStars.class, Starred.class)
                .setFilterProvider(new com.fasterxml.jackson.databind.ser.impl.SimpleFilterProvider()
                        .addFilter(
                                "cards",
                                com.fasterxml.jackson.databind.ser.impl.SimpleBeanPropertyFilter.serializeAllExcept(
                                        "card")));
        JsonMapper three = JsonMapper.builder()
                .addMixIn(MixedOut.class, Out.class)
                .addMixIn(MixedStars.class, Starred.class)
                .filterProvider(new SimpleFilterProvider()
                        .addFilter("cards", SimpleBeanPropertyFilter.serializeAllExcept("card")))
                .build();
        on(Shops.ALONE.withBean(ObjectMapper.class, () -> two), value -> write(two.writer(), value), check);
        on(Shops.ALONE.withBean(JsonMapper.class, () -> three), three::writeValueAsString, check);
    }

    private static String write(com.fasterxml.jackson.databind.ObjectWriter writer, Object value) {
        try {
            return writer.writeValueAsString(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void on(
            ApplicationContextRunner runner, Function<Object, String> json, Consumer<Application> check) {
        DataSource dataSource = Shops.embedded();
        fill(new JdbcTemplate(dataSource));
        runner.withBean(DataSource.class, () -> dataSource)
                .run(context -> check.accept(new Application(context.getBean(QueryConnection.class), json)));
    }

    private static <T> Projection<Typed> typed(Class<T> type, Function<String, T> read) {
        return HOLDER.into(Typed.class)
                .with(
                        "card",
                        Dsl.fragmentWithType(STRING.adapt(type, read, Object::toString))
                                .sql("{0}", HOLDER.card));
    }

    private static List<Projection<?>> masked() {
        return List.of(
                HOLDER.into(Serialized.class),
                HOLDER.into(Converted.class),
                HOLDER.into(MixedStars.class),
                HOLDER.into(Mutable.class),
                typed(StarredCard.class, StarredCard::new),
                typed(ShortCard.class, ShortCard::new));
    }

    private static List<Projection<?>> leftOut() {
        return List.of(
                HOLDER.into(WriteOnly.class),
                HOLDER.into(Ignoring.class),
                HOLDER.into(Filtered.class),
                HOLDER.into(MixedOut.class));
    }

    @Test
    void aMaskedValueIsShownAsItsMask() {
        onBoth(app -> {
            for (Projection<?> projection : masked()) {
                String records = app.sameJson(projection, "id", "card");
                assertThat(records).doesNotContain(CARD).contains("card");
                Fields picked = dynamicPick(projection, List.of("id", "card"));
                assertThat(tree(app.json.apply(app.all(picked).executeSelectMany())))
                        .isEqualTo(tree(records));
                assertThat(app.json.apply(new HashMap<>(
                                (Map<?, ?>) app.search(projection, "{}").get(0))))
                        .doesNotContain(CARD);
                app.assertCannotProbe(projection, "{'card': {'isNull': false}}", "card");
                app.assertCannotProbe(picked, "{'card': {'isNull': false}}", "card");
                assertThat(app.search(projection.revealing("card"), "{'filter': {'card': {'isNull': false}}}"))
                        .hasSize(1);
                assertThatThrownBy(() -> app.all(projection).orderBy("card").executeSelectAfter(null, 1))
                        .hasMessageContaining("rowloom.cursor.secret");
            }
            Projection<?> elements =
                    HOLDER.into(Elements.class).with("card", HOLDER.selves().list(self -> self.card));
            assertThat(app.sameJson(elements, "id", "card")).contains("[\"*16\"]");
            app.assertCannotProbe(elements, "{'card': {'some': {'contains': '4'}}}", "card");
            assertThat(app.search(typed(WholeCard.class, WholeCard::new), "{'sort': 'card'}"))
                    .hasSize(1);
        });
    }

    @Test
    void whatIsLeftOutIsUnknown() {
        onBoth(app -> {
            for (Projection<?> projection : leftOut()) {
                assertThat(app.sameJson(projection, "id")).isEqualTo("[{\"id\":1}]");
                app.assertCannotProbe(projection, "{'card': {'isNull': false}}", "card");
                assertThatThrownBy(() -> app.search(projection, "{'fields': ['card']}"))
                        .isInstanceOf(InvalidQueryException.class);
            }
            for (Class<?> type : List.of(WriteOnly.class, Ignoring.class)) {
                assertThatThrownBy(() -> dynamicPick(HOLDER.into(type), List.of("card")))
                        .isInstanceOf(InvalidQueryException.class);
            }
            for (Class<?> type : List.of(Filtered.class, MixedOut.class)) {
                assertThat(app.all(dynamicPick(HOLDER.into(type), List.of("id", "card")))
                                .executeSelectMany())
                        .hasToString("[{id=1}]");
            }
        });
    }

    @Test
    void aPropertyNarrowsTheObjectsThatItHolds() {
        Fields map = fields().with("id", HOLDER.id).with("card", HOLDER.card);
        Selectable<List<Plain>> list = HOLDER.selves().list(self -> self.into(Plain.class));
        onBoth(app -> {
            for (Class<?> type : List.of(Without.class, Only.class)) {
                for (Selectable<?> owner : List.of(HOLDER.into(Plain.class), map, list, list.map(Set::copyOf))) {
                    Projection<?> projection = HOLDER.into(type).with("owner", owner);
                    assertThat(app.sameJson(projection, "id", "owner")).doesNotContain(CARD);
                    assertThat(app.all(dynamicPick(projection, List.of("owner")))
                                    .executeSelectOne()
                                    .toString())
                            .doesNotContain(CARD);
                    app.assertCannotProbe(projection, "{'owner': {'card': {'isNull': false}}}", "owner.card");
                    app.assertCannotProbe(projection, "{'owner': {'some': {'card': {'isNull': false}}}}", "owner.card");
                }
            }
            assertThat(app.sameJson(
                            HOLDER.into(Spread.class).with("owner", fields().with("more", HOLDER.id)), "id", "owner"))
                    .contains("\"more\":1")
                    .doesNotContain("owner");
            assertThat(app.sameJson(HOLDER.into(Nesting.class).with("owner", list), "id", "owner"))
                    .contains(CARD);
            assertThat(app.sameJson(
                            HOLDER.into(Nesting.class)
                                    .with("owner", HOLDER.selves().list(self -> self.into(Serialized.class))),
                            "id",
                            "owner"))
                    .contains("*16");
            assertThat(app.sameJson(
                            HOLDER.into(Unwrapping.class).with("owner", HOLDER.into(Serialized.class)), "id", "owner"))
                    .contains("\"owner_card\":\"*16\"");
        });
    }

    @Test
    void aFormatIsKeptAndCanStillBeFiltered() {
        Projection<Formatted> formatted = formattedOf(HOLDER);
        onBoth(app -> {
            assertThat(tree(app.sameJson(formatted, "id", "from", "note", "none")))
                    .isEqualTo(tree("[{\"id\":\"1\",\"from\":\"31.01.2024\"}]"));
            List<?> found = app.search(formatted, "{'filter': {'from': {'equals': '2024-01-31'}}, 'fields': ['from']}");
            assertThat(found).isEqualTo(List.of(Map.of("from", LocalDate.of(2024, 1, 31))));
            assertThat(app.json.apply(found)).isEqualTo("[{\"from\":\"31.01.2024\"}]");
        });
    }

    @Test
    void aFilterThatComesWithTheResponseIsApplied() {
        Projection<?> later = HOLDER.into(FilteredLater.class);
        onBoth(app -> {
            Select<?> query = app.all(later).allowingInCursor(HOLDER.id);
            List<?> found = query.executeSearch(SearchRequest.fromJson("{}")).items();
            assertThatThrownBy(() -> query.orderByFromString("card")).isInstanceOf(InvalidQueryException.class);
            assertThatThrownBy(() -> app.json.apply(found)).hasMessageContaining("perResponse");
            String written = found.get(0) instanceof com.fasterxml.jackson.databind.JsonSerializable
                    ? write(
                            new ObjectMapper()
                                    .writer(new com.fasterxml.jackson.databind.ser.impl.SimpleFilterProvider()
                                            .addFilter(
                                                    "perResponse",
                                                    com.fasterxml.jackson.databind.ser.impl.SimpleBeanPropertyFilter
                                                            .serializeAllExcept("card"))),
                            found)
                    : JsonMapper.builder()
                            .build()
                            .writer(new SimpleFilterProvider()
                                    .addFilter("perResponse", SimpleBeanPropertyFilter.serializeAllExcept("card")))
                            .writeValueAsString(found);
            assertThat(written).isEqualTo("[{\"id\":1}]");
        });
    }

    @Test
    void withNoMapperTheAnnotationsStillHold() {
        on(Shops.ALONE, Object::toString, app -> {
            for (Class<?> type :
                    List.of(Serialized.class, Converted.class, Mutable.class, WriteOnly.class, Ignoring.class)) {
                assertThat(app.search(HOLDER.into(type), "{}")).hasToString("[{id=1}]");
                app.assertCannotProbe(HOLDER.into(type), "{'card': {'isNull': false}}", "card");
            }
            app.assertCannotProbe(typed(ShortCard.class, ShortCard::new), "{'card': {'isNull': false}}", "card");
            assertThat(app.search(HOLDER.into(Serialized.class).revealing("card"), "{}"))
                    .hasToString("[{id=1, card=" + CARD + "}]");
        });
    }

    @RestController
    static class Holders {
        private final QueryConnection db;
        private final Select<Viewed> viewed;

        Holders(QueryConnection db) {
            this.db = db;
            this.viewed = db.selectFrom(HOLDER).select(HOLDER.into(Viewed.class));
        }

        @JsonView(Everyone.class)
        @GetMapping("/everyone")
        List<Map<String, Object>> everyone(SearchRequest request) {
            try {
                return CompletableFuture.supplyAsync(
                                () -> viewed.executeSearch(request).items())
                        .join();
            } catch (CompletionException e) {
                throw (RuntimeException) e.getCause();
            }
        }

        @JsonView(Everyone.class)
        @GetMapping("/sorted")
        List<Viewed> sorted(@RequestParam("sort") String sort) {
            return viewed.orderByFromString(sort).executeSelectMany();
        }

        @JsonView(Everyone.class)
        @GetMapping("/picked")
        Map<String, Object> picked() {
            return db.selectFrom(HOLDER)
                    .select(dynamicPick(HOLDER.into(Viewed.class), List.of("id", "card")))
                    .executeSelectOne();
        }

        @JsonView(Staff.class)
        @GetMapping("/staff")
        List<Map<String, Object>> staff(SearchRequest request) {
            return viewed.executeSearch(request).items();
        }

        @GetMapping("/formatted")
        Map<String, Object> formatted() {
            return db.selectFrom(HOLDER)
                    .select(db.dynamicPick(formattedOf(HOLDER), List.of("id", "from")))
                    .executeSelectOne();
        }

        @Bean
        static Resource<Holder> holders() {
            return Resource.of("holders", HOLDER)
                    .computed("serialized", Serialized.class, holder -> holder.into(Serialized.class))
                    .computed(
                            "without",
                            Without.class,
                            holder -> holder.into(Without.class).with("owner", holder.into(Plain.class)))
                    .computed("typed", StarredCard.class, holder -> holder.card.map(StarredCard::new))
                    .computed(
                            "hiding",
                            Formatted.class,
                            holder -> formattedOf(holder).hiding("id"))
                    .computed("formatted", Formatted.class, JacksonMaskTest::formattedOf);
        }
    }

    private static Projection<Formatted> formattedOf(Holder holder) {
        return holder.into(Formatted.class)
                .with("none", holder.selves().limit(0).list(self -> self.into(Plain.class)));
    }

    @Test
    void aHandlersViewAndAResourcesRecordHoldOverHttp() {
        new WebApplicationContextRunner()
                .withPropertyValues(Shops.PLAIN)
                .withPropertyValues("rowloom.json-api.path=/api")
                .withConfiguration(AutoConfigurations.of(Shops.Application.class))
                .withUserConfiguration(Holders.class)
                .run(context -> {
                    fill(context.getBean(JdbcTemplate.class));
                    MockMvc mvc = MockMvcBuilders.webAppContextSetup(context).build();
                    assertThat(body(mvc, "/everyone")).isEqualTo("[{\"id\":1}]");
                    assertThat(body(mvc, "/everyone?sort=card")).contains("no sortable field");
                    assertThat(body(mvc, "/sorted?sort=card")).contains("no sortable field");
                    assertThat(body(mvc, "/picked")).isEqualTo("{\"id\":1}");
                    assertThat(body(mvc, "/staff?sort=card")).isEqualTo("[{\"id\":1,\"card\":\"" + CARD + "\"}]");
                    assertThat(body(mvc, "/formatted")).isEqualTo("{\"id\":\"1\",\"from\":\"31.01.2024\"}");
                    assertThat(body(mvc, "/api/holders/1").replace('"', '\''))
                            .contains(
                                    "'attributes':{'serialized':{'id':1,'card':'*16'},'without':{'id':1,'owner':{'id':1}},'typed':'*36',"
                                            + "'hiding':{'from':'31.01.2024'},'formatted':{'id':'1','from':'31.01.2024'}}");
                });
    }

    private static String body(MockMvc mvc, String url) throws Exception {
        return mvc.perform(get(url)).andReturn().getResponse().getContentAsString();
    }
}
