package dev.rowloom.behaviour.connection;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.resource.FieldOption.HIDDEN;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Projection;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.spi.ConnectionProvider;
import dev.rowloom.spi.Connections;
import dev.rowloom.spi.catalog.CatalogColumn;
import dev.rowloom.spi.catalog.CatalogTable;
import dev.rowloom.spi.catalog.CatalogType;
import dev.rowloom.spi.catalog.DatabaseCatalog;
import dev.rowloom.spi.model.ConnectionModel;
import dev.rowloom.spi.model.ProjectionField;
import dev.rowloom.spi.model.ResourceModel;
import dev.rowloom.spi.model.ResourcesModel;
import dev.rowloom.spi.model.ValueModel;
import dev.rowloom.spi.web.JsonApi;
import dev.rowloom.spi.web.JsonApiRoute;
import dev.rowloom.table.Many;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Refusals;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** What a starter for another framework would do, with no type but public ones. */
class IntegrationManualTest {

    static final class Crate extends Table<Crate> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr label = column("label", STRING);
        final TextExpr code = column("code", STRING.optional());
        final NumberExpr<Integer> parentId = column("parent_id", INT.optional());

        Crate() {
            super("crate", Crate::new);
        }

        Crate parent() {
            return belongsTo("parent", Crate::new, parent -> parent.id.eq(parentId));
        }

        Many<Crate> children() {
            return hasMany("children", Crate::new, child -> child.parentId.eq(id));
        }
    }

    record Brief(int id, String label) {}

    record Detail(
            int id,
            String label,
            @Nullable String code,
            @Nullable Brief parent,
            List<Brief> children) {
        Detail {
            code = code == null ? null : "***";
        }
    }

    private static final Crate CRATE = new Crate();
    private static final List<Resource<Crate>> CRATES = List.of(Resource.of("crates", CRATE)
            .attribute("label", crate -> crate.label, WRITABLE)
            .attribute("code", crate -> crate.code, HIDDEN)
            .toMany("children", "crates", Crate::children)
            .withClientIds()
            .creatable());

    private static void fill(Database database) {
        database.table(
                "crate",
                "id integer primary key, label varchar(20) not null, code varchar(20), parent_id integer",
                "1, 'big', 'x', null",
                "2, 'small', 'y', 1",
                "3, 'tiny', null, 1");
    }

    private static <T> T proxy(Class<T> type, Supplier<T> target, List<String> calls) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    calls.add(method.getName());
                    try {
                        return method.invoke(target.get(), arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }

    @OnEveryEngine
    void aConnectionRunsOnAStartersProvider(Database database) {
        fill(database);
        List<String> calls = new ArrayList<>();
        ConnectionProvider jdbc = ConnectionProvider.jdbc(database.pool());
        ConnectionProvider provider = proxy(ConnectionProvider.class, () -> jdbc, calls);

        QueryConnection db = Connections.builder(provider, null)
                .queryTimeout(Duration.ofSeconds(30))
                .build();

        db.transaction(() -> db.afterCommit(db.deleteFrom(CRATE).where(CRATE.id.eq(3))::executeDelete));
        assertThat(database.rows("select id from crate order by id")).containsExactly("1", "2");
        assertThat(calls).contains("transaction", "afterCommit", "acquire", "release");
        assertThat(db.unwrap(ConnectionModel.class).provider()).isSameAs(provider);
        assertThatThrownBy(() -> db.unwrap(String.class))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("ConnectionModel");
    }

    @OnEveryEngine
    void resourcesFollowAWrapperThatRoutesEachCall(Database database) {
        fill(database);
        QueryConnection narrow = database.builder()
                .rowFilter(RowFilter.where(CRATE, crate -> crate.id.gt(2)))
                .build();
        AtomicReference<QueryConnection> current = new AtomicReference<>(database.db());
        Resources resources = Resources.of(proxy(QueryConnection.class, current::get, new ArrayList<>()), CRATES);

        assertThat(resources.query("crates", ResourceRequest.NONE).data()).hasSize(3);
        current.set(narrow);
        assertThat(resources.query("crates", ResourceRequest.NONE).data())
                .map(crate -> crate.id().id())
                .containsExactly("3");
    }

    private static JsonApi.Response serve(JsonApi api, Resources resources, JsonApi.Request request)
            throws IOException {
        try {
            return api.answer(resources, request);
        } catch (RuntimeException failure) {
            return JsonApi.error(failure, status -> "Error " + status);
        }
    }

    private static JsonApi.Response call(
            Resources resources, String line, String id, Map<String, List<String>> parameters, String body)
            throws IOException {
        JsonApi api = JsonApi.of(resources);
        JsonApiRoute route = api.routes().stream()
                .filter(each -> line.endsWith(" " + each.pattern()))
                .findFirst()
                .orElseThrow();
        byte[] bytes = body.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
        return serve(
                api,
                resources,
                new JsonApi.Request(
                        route,
                        line.split(" ", 2)[0],
                        id,
                        parameters,
                        () -> new ByteArrayInputStream(bytes),
                        "/api",
                        Map.of()));
    }

    @OnEveryEngine
    void jsonApiNeedsNoFrameworkAndCallsTheWrapper(Database database) throws IOException {
        fill(database);
        List<String> calls = new ArrayList<>();
        Resources own = Resources.of(database.db(), CRATES);
        Resources resources = proxy(Resources.class, () -> own, calls);
        String crate = "{'data':{'type':'crates','id':'4','attributes':{'label':'new'}}}";

        JsonApi.Response created = call(resources, "POST /crates", "", Map.of(), crate);
        JsonApi.Response again = call(resources, "POST /crates", "", Map.of(), crate);
        JsonApi.Response linkage =
                call(resources, "GET /crates/{id}/relationships/children", "1", Map.of("page[size]", List.of("1")), "");

        assertThat(created.status()).isEqualTo(201);
        assertThat(created.headers()).containsEntry("Location", "/api/crates/4");
        assertThat(textOf(again)).contains("\"title\":\"Error 409\"");
        assertThat(textOf(linkage))
                .startsWith("{\"data\":[{\"type\":\"crates\",\"id\":\"2\"}]")
                .contains("page%5Bafter%5D")
                .doesNotContain("fields");
        assertThat(calls).filteredOn(name -> !name.equals("unwrap")).containsExactly("create", "create", "related");
        assertThatThrownBy(() -> JsonApi.of(resources)
                        .answer(
                                resources,
                                new JsonApi.Request(
                                        JsonApi.of(resources).routes().get(0),
                                        "PUT",
                                        "",
                                        Map.of(),
                                        InputStream::nullInputStream,
                                        "",
                                        Map.of())))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aResourceDescribesWhatClientsMayDo() {
        ResourceModel crates = Resources.of(Refusals.OFFLINE, CRATES)
                .unwrap(ResourcesModel.class)
                .get("crates");

        assertThat(crates.fieldsFor(ResourceModel.Use.READ))
                .map(ResourceModel.Field::name)
                .containsExactly("label", "children");
        assertThat(crates.fieldsFor(ResourceModel.Use.NEEDED_ON_CREATE))
                .map(ResourceModel.Field::name)
                .containsExactly("label");
        assertThat(crates.id().allows(ResourceModel.Use.NEEDED_ON_CREATE)).isTrue();
        assertThat(List.of(crates.creatable(), crates.deletable())).containsExactly(true, false);
    }

    private static Stream<String> paths(List<ProjectionField> fields, Predicate<ProjectionField> test) {
        return fields.stream()
                .flatMap(field -> Stream.concat(
                        test.test(field) ? Stream.of(field.name()) : Stream.empty(),
                        paths(field.fields(), test).map(path -> field.name() + "." + path)));
    }

    @Test
    void aProjectionDescribesWhatARequestCanName() {
        QueryConnection db = Refusals.OFFLINE;
        Projection<Detail> projection = CRATE.into(Detail.class)
                .with("parent", CRATE.parent().into(Brief.class))
                .with("children", CRATE.children().list(child -> child.into(Brief.class)))
                .hiding("label");

        List<ProjectionField> fields =
                db.unwrap(ConnectionModel.class).modelOf(projection, null).fields();

        assertThat(fields).map(ProjectionField::name).containsExactly("id", "code", "parent", "children");
        assertThat(paths(fields, field -> field.lists() > 0)).containsExactly("children");
        assertThat(paths(fields, field -> field.allows(ProjectionField.Use.FILTER)))
                .containsExactly(
                        "id", "parent", "parent.id", "parent.label", "children", "children.id", "children.label");
        assertThatThrownBy(() -> db.selectFrom(CRATE)
                        .select(projection)
                        .orderByFromString("nothing")
                        .toSql())
                .isInstanceOfSatisfying(
                        InvalidQueryException.class,
                        refusal -> assertThat(refusal.choices())
                                .containsExactly("id", "parent.id", "parent.label")
                                .isEqualTo(paths(fields, field -> field.allows(ProjectionField.Use.SORT))
                                        .toList()));
        assertThat(fields.get(0).value().operators())
                .contains(
                        new ValueModel.Operator("in", Integer.class, true),
                        new ValueModel.Operator("isNull", Boolean.class, false));
    }

    @OnEveryEngine
    void theCatalogHasTheTables(Database database) throws SQLException {
        fill(database);
        try (Connection connection = database.pool().getConnection()) {
            DatabaseCatalog catalog = DatabaseCatalog.of(connection).orElseThrow();
            CatalogTable crate = catalog.tables(catalog.defaultSchema()).stream()
                    .filter(table -> table.label().equals("crate"))
                    .findFirst()
                    .orElseThrow();

            assertThat(crate.columns())
                    .map(column -> CatalogColumn.propertyName(column.name()))
                    .containsExactly("id", "label", "code", "parentId");
            assertThat(crate.columns().get(1).type()).isEqualTo(new CatalogType.Scalar("STRING", null));
            assertThat(crate.isUnique(crate.primaryKey())).isTrue();
            assertThat(DatabaseCatalog.differences(connection, database.dialect(), List.of(CRATE)))
                    .isEmpty();
        }
    }

    @Test
    void eachPublicInterfaceSaysWhoImplementsIt() throws IOException {
        Pattern documented = Pattern.compile("(?:public|\\n   ) interface (\\w+)");
        List<String> silent = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(path ->
                            Files.isRegularFile(path) && !path.toString().contains("internal"))
                    .toList()) {
                String source = Files.readString(file);
                documented
                        .matcher(source)
                        .results()
                        .filter(type -> !source.substring(source.lastIndexOf("/**", type.start()), type.start())
                                .contains("implement"))
                        .forEach(type -> silent.add(type.group(1)));
            }
        }
        assertThat(silent)
                .as("Add \"Only Rowloom implements it.\" or \"You may implement it.\" to the Javadoc of")
                .isEmpty();
    }

    private static String textOf(JsonApi.Response response) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        response.json().writeTo(bytes);
        return bytes.toString(StandardCharsets.UTF_8);
    }
}
