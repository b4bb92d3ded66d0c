package dev.rowloom.spring;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.jsonOf;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rowloom.QueryConnection;
import dev.rowloom.execution.JsonConverter;
import dev.rowloom.expr.DocumentExpr;
import dev.rowloom.expr.GenericType;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.resource.Resource;
import dev.rowloom.table.Table;
import java.lang.reflect.Type;
import java.time.LocalDate;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

/** JSON columns go through the application's own mapper. */
class JsonColumnsTest {

    record Address(String cityName, LocalDate since) {}

    record Line(int id, List<Address> homes) {}

    static final class Person extends Table<Person> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final DocumentExpr<List<Address>> homes = column("homes", jsonOf(new GenericType<List<Address>>() {}));

        Person() {
            super("person", Person::new);
        }
    }

    private static final Person PERSON = new Person();
    private static final List<Address> HOMES = List.of(new Address("Rome", LocalDate.of(2020, 1, 31)));
    private static final String SNAKE_CASE = "spring.jackson.property-naming-strategy=SNAKE_CASE";

    private static final ApplicationContextRunner ONLY_ROWLOOM = new ApplicationContextRunner()
            .withBean(DataSource.class, () -> new SingleConnectionDataSource("jdbc:h2:mem:", true))
            .withConfiguration(AutoConfigurations.of(RowloomAutoConfiguration.class));

    private static JdbcTemplate jdbc(ApplicationContext context) {
        return new JdbcTemplate(context.getBean(DataSource.class));
    }

    private static String stored(ApplicationContext context) {
        return jdbc(context).queryForObject("select homes from person", String.class);
    }

    private static void assertRoundTrip(ApplicationContext context, String expected) {
        jdbc(context).execute("create table person (id integer primary key, homes json)");
        QueryConnection db = context.getBean(QueryConnection.class);
        db.insertInto(PERSON).set(new Line(1, HOMES)).executeInsert();
        assertThat(stored(context)).isEqualTo(expected.replace('\'', '"'));
        assertThat(db.selectFrom(PERSON).select(PERSON.homes).executeSelectOne())
                .isEqualTo(HOMES);
    }

    private static JsonMapper jackson3() {
        return JsonMapper.builder()
                .propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)
                .build();
    }

    private static ObjectMapper jackson2() {
        return new ObjectMapper().findAndRegisterModules();
    }

    @Test
    void springBootsMapperIsUsedWithItsSettings() {
        Shops.BARE
                .withPropertyValues(SNAKE_CASE)
                .run(context -> assertRoundTrip(context, "[{'city_name':'Rome','since':'2020-01-31'}]"));
    }

    @Test
    void jackson3IsPreferredUnlessTheApplicationSaysOtherwise() {
        ApplicationContextRunner both = ONLY_ROWLOOM
                .withBean("three", JsonMapper.class, JsonColumnsTest::jackson3)
                .withBean("two", ObjectMapper.class, JsonColumnsTest::jackson2);
        both.run(context -> assertRoundTrip(context, "[{'city-name':'Rome','since':'2020-01-31'}]"));
        both.withPropertyValues("spring.http.converters.preferred-json-mapper=jackson2")
                .run(context -> assertRoundTrip(context, "[{'cityName':'Rome','since':[2020,1,31]}]"));
    }

    @Test
    void aConverterBeanWins() {
        JsonConverter own = new JsonConverter() {
            @Override
            public String toJson(Object value, Type type) {
                return jackson3().writeValueAsString(value);
            }

            @Override
            public Object fromJson(String text, Type type) {
                return jackson3().readValue(text, jackson3().constructType(type));
            }
        };
        Shops.BARE
                .withBean(JsonConverter.class, () -> own)
                .run(context -> assertRoundTrip(context, "[{'city-name':'Rome','since':'2020-01-31'}]"));
    }

    @Test
    void withNoMapperTheErrorNamesTheRemedy() {
        ONLY_ROWLOOM.run(context -> assertThatThrownBy(context.getBean(QueryConnection.class)
                        .selectFrom(PERSON)
                        .select(PERSON.homes)::executeSelectMany)
                .hasMessageContaining("add Jackson or a JsonConverter bean"));
    }

    private static MockHttpServletResponse patch(MockMvc mvc, String homes) throws Exception {
        return mvc.perform(MockMvcRequestBuilders.patch("/api/people/1")
                        .contentType("application/vnd.api+json")
                        .content(("{'data':{'type':'people','id':'1','attributes':{'homes':" + homes + "}}}")
                                .replace('\'', '"')))
                .andReturn()
                .getResponse();
    }

    @Test
    void aResourceShowsAndTakesTheMappersForm() {
        new WebApplicationContextRunner()
                .withPropertyValues(Shops.PLAIN)
                .withPropertyValues(SNAKE_CASE, "rowloom.json-api.path=/api")
                .withConfiguration(AutoConfigurations.of(Shops.Application.class))
                .withBean(
                        "people",
                        Resource.class,
                        () -> Resource.of("people", PERSON).attribute("homes", person -> person.homes, WRITABLE))
                .run(context -> {
                    assertRoundTrip(context, "[{'city_name':'Rome','since':'2020-01-31'}]");
                    MockMvc mvc = MockMvcBuilders.webAppContextSetup(context).build();
                    String oslo = "[{\"city_name\":\"Oslo\",\"since\":\"2021-02-03\"}]";
                    assertThat(patch(mvc, oslo).getContentAsString()).contains("\"homes\":" + oslo);
                    MockHttpServletResponse refused = patch(mvc, "[{'since':'soon'}]");
                    assertThat(refused.getStatus()).isEqualTo(422);
                    assertThat(refused.getContentAsString())
                            .contains("/data/attributes/homes")
                            .doesNotContain("soon");
                    assertThat(stored(context)).isEqualTo(oslo);
                });
    }
}
