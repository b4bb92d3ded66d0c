package dev.rowloom.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.SqlTypes;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public, since generated classes name its types. */
public class OverridesTest {

    public record CrateId(int value) {}

    public enum Status {
        OPEN,
        SHUT
    }

    public static final SqlType<CrateId, Expr<CrateId>> CRATE_ID =
            SqlTypes.INT.adapt(CrateId.class, CrateId::new, CrateId::value);

    private static final String OWN = OverridesTest.class.getName();

    private Output output;

    @BeforeEach
    void makeOutput(@TempDir Path root) {
        output = new Output(root);
    }

    @OnEveryEngine
    void overridesApplyAndAForeignKeyFollowsItsTarget(Database database) throws Exception {
        String status = switch (database.dialect()) {
            case POSTGRESQL -> "crate_status";
            case SQLITE -> "text";
            default -> "enum('OPEN', 'SHUT')";
        };
        if (database.dialect() == Dialect.POSTGRESQL) {
            database.execute("create type crate_status as enum ('OPEN', 'SHUT')");
        }
        database.table(
                "crate",
                "id integer primary key, status " + status
                        + ", sealed char(1), size smallint, rest smallint, label_json $json",
                "1, 'SHUT', 'Y', 2, 3, null");
        database.table("crate_item", "dev integer, foreign key (dev) references crate (id)", "1");
        output.from(database, "crate*")
                .typeOverrides(List.of(
                        "type:smallint=BIGINT",
                        "crate.rest=DECIMAL",
                        "crate.id = " + OWN + ".CRATE_ID as " + OWN + ".CrateId",
                        "crate.status=enumOf(" + OWN + ".Status)",
                        "*.sealed=booleanOf(Y, N)",
                        "*.*_json=jsonOf(" + OWN + ".CrateId.class)"))
                .names(List.of("crate_item=Item", "crate_item.dev()=box", "crate.size=volume"))
                .generate();
        assertThat(output.source("Crate")).contains("DocumentExpr<CrateId> labelJson", "NumberExpr<BigDecimal> rest");
        assertThat(output.run(database.db(), """
                var shut = db.selectFrom(ITEM).where(ITEM.box().status.eq(%s.Status.SHUT).and(ITEM.box().sealed.eq(true)));
                return List.of(shut.select(ITEM.dev).executeSelectOne(), shut.select(ITEM.box().volume).executeSelectOne());""".formatted(OWN))).isEqualTo(List.of(new CrateId(1), 2L));
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void theOverrideThatAWarningNamesEndsIt(Database database) throws Exception {
        database.table("host", "address inet, load real, loads real[], tags text[]", "'10.0.0.1', 1, null, '{a}'");
        List<String> overrides = new ArrayList<>(List.of("host.tags=arrayOf(STRING)"));
        for (String warning : output.from(database, "host").generate().warnings()) {
            overrides.add(warning.split("\"", -1)[1]);
        }
        assertThat(overrides).hasSize(3);
        assertThat(output.from(database, "host")
                        .typeOverrides(overrides)
                        .generate()
                        .warnings())
                .isEmpty();
        assertThat(
                        output.run(
                                database.db(),
                                "return db.selectFrom(HOST).where(HOST.tags.contains(\"a\")).select(HOST.address).executeSelectOne();"))
                .isEqualTo("10.0.0.1");
    }

    @Test
    void anOverrideIsFoundPastOtherKeysAndCycles() throws IOException {
        CodegenResult result = output.fromScript("""
                create table tenant (id int primary key);
                create table category (tenant_id int references tenant, id int, parent_id int, top_id int,
                    primary key (tenant_id, id), foreign key (tenant_id, parent_id) references category (tenant_id, id));
                create table item (tenant_id int, id int, category_id int, primary key (tenant_id, id),
                    foreign key (tenant_id, category_id) references category (tenant_id, id));
                alter table category add foreign key (tenant_id, top_id) references item (tenant_id, id);
                """)
                .typeOverrides(List.of("tenant.id=" + OWN + ".CRATE_ID as " + OWN + ".CrateId"))
                .generate();
        assertThat(result.warnings()).isEmpty();
        assertThat(output.source("Category")).contains("Expr<CrateId> tenantId", "Tenant tenant()");
        assertThat(output.source("Item")).contains("Expr<CrateId> tenantId", "Category category()");
    }

    @Test
    void aKeyThatDiffersFromItsTargetGivesNoRelation() throws IOException {
        CodegenResult result = output.fromScript(
                        "create table a (id int primary key); create table b (a_id int references a)")
                .typeOverrides(List.of("b.a_id=BIGINT"))
                .generate();
        assertThat(result.warnings()).singleElement().asString().contains("b.a_id", "common type");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            typeOverrides | a.id | must be of the form key=value
            typeOverrides | id=INT | must start with table.column
            typeOverrides | a.id=Integer | gives no type. Use one of [INT, BIGINT
            typeOverrides | a.idd=INT | matches no column
            names | a.id=class | does not allow
            names | a.b()=into | does not allow
            names | a=Tables | is taken
            names | a.b()=c | matches nothing
            includes | b | matches no table
            excludes | * | There is no table to generate
            schemas | sales | There is no schema "sales". Use one of: INFORMATION_SCHEMA, PUBLIC
            """)
    void aWrongSettingIsExplained(String setting, String value, String message) throws Exception {
        Codegen codegen = output.fromScript("create table a (id integer)");
        Codegen.class.getMethod(setting, List.class).invoke(codegen, List.of(value));
        assertThatThrownBy(codegen::generate)
                .isInstanceOf(CodegenException.class)
                .hasMessageContaining(message);
    }
}
