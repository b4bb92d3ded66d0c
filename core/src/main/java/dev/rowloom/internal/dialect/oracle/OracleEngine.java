package dev.rowloom.internal.dialect.oracle;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.internal.codec.Codec;
import dev.rowloom.internal.codec.JdbcCodecs;
import dev.rowloom.internal.codec.JsonArrays;
import dev.rowloom.internal.dialect.DriverQuirks;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.text.LexicalRule;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.SetOperator;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.Kind;
import java.io.StringReader;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.EnumSet;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Oracle 19 and later: rendered, not run. */
public final class OracleEngine extends Engine {

    /** A conversion expects the session's decimal character, which the driver takes from the client. */
    private static final String WITH_LOCAL_POINT = "replace(v, '.', substr(to_char(1.5), 2, 1))";

    private static final DriverQuirks DRIVER = new DriverQuirks() {
        @Override
        public boolean releasesSavepoints() {
            return false;
        }
    };

    public OracleEngine() {
        super(
                Dialect.ORACLE,
                "oracle",
                EnumSet.of(LexicalRule.Q_QUOTES),
                EnumSet.of(
                        Trait.NO_UPSERT,
                        Trait.LOCKS_EVERY_TABLE,
                        Trait.NO_LOCK_WITH_LIMIT,
                        Trait.INNER_ORDER_NEEDS_OFFSET,
                        Trait.ONLY_UNION_KEEPS_REPEATS,
                        Trait.RECURSION_KEEPS_REPEATS,
                        Trait.NO_RECURSIVE_KEYWORD,
                        Trait.NO_BOOLEAN_VALUES,
                        Trait.NO_AS_BEFORE_TABLE_ALIAS,
                        Trait.CONCAT_SKIPS_NULLS,
                        Trait.NULLS_SORT_HIGHEST));
    }

    /** A bare name must begin with a letter. */
    @Override
    public String identifier(String name) {
        return name.startsWith("_") ? quote(name) : super.identifier(name);
    }

    @Override
    public DriverQuirks driver() {
        return DRIVER;
    }

    @Override
    public String alias(String alias) {
        return quote(alias);
    }

    @Override
    public int maxInsertedRows() {
        return 1;
    }

    @Override
    public String noTable() {
        return " from dual";
    }

    @Override
    public String keyword(SetOperator operator) {
        return operator == SetOperator.EXCEPT ? "minus" : super.keyword(operator);
    }

    @Override
    protected @Nullable String function(Operator operator, Kind kind) {
        return OracleFunctions.template(operator, kind);
    }

    @Override
    public String template(Operator operator, Kind kind) {
        return switch (operator) {
            case CODE_POINTS -> "utl_i18n.string_to_raw({0}, 'AL32UTF8')";
            case SAME_TEXT -> "utl_i18n.string_to_raw({0}, 'AL32UTF8') = utl_i18n.string_to_raw({1}, 'AL32UTF8')";
            case IS -> "decode({0}, {1}, 1, 0) = 1";
            case IS_NOT -> "decode({0}, {1}, 1, 0) = 0";
            case ANY_VALUE -> "any_value({0})";
            case JSON_PATH_EQ -> throw noJsonEquality();
            case LENGTH -> "length({0})";
            case TO_BIGINT -> "cast({0} as number(19))";
            case TO_DOUBLE -> "cast({0} as binary_double)";
            default -> super.template(operator, kind);
        };
    }

    @Override
    public String numbers(int count) {
        return super.numbers(count).replace(" as n", " as \"n\" from dual");
    }

    @Override
    public String anyOrder() {
        return "order by null";
    }

    @Override
    public String packedList(Kind kind) {
        String element = switch (kind) {
            case INT, BIGINT, BOOLEAN -> "to_number(v)";
            case DECIMAL -> "to_number(" + WITH_LOCAL_POINT + ")";
            case DOUBLE -> "to_binary_double(" + WITH_LOCAL_POINT + ")";
            case LOCAL_DATE -> "to_date(v, 'YYYY-MM-DD')";
            case LOCAL_DATE_TIME -> "to_timestamp(v, 'YYYY-MM-DD HH24:MI:SS.FF')";
            case INSTANT -> "from_tz(to_timestamp(v, 'YYYY-MM-DD HH24:MI:SS.FF'), 'UTC')";
            case BYTES -> "hextoraw(v)";
            default -> "v";
        };
        return "in (select " + element
                + " from json_table(?, '$[*]' error on error columns (v varchar2(4000) path '$')))";
    }

    @Override
    public void bindPackedList(PreparedStatement statement, int index, Kind kind, List<Object> values)
            throws SQLException {
        statement.setClob(index, new StringReader(JsonArrays.of(values)));
    }

    @Override
    public String defaultRow(TableRef table) {
        List<Column> key = table.primaryKey();
        if (key.isEmpty()) {
            throw new UnsupportedFeatureException(
                    "ORACLE cannot insert a row of defaults into a table with no primary key. Set a column.");
        }
        return "(" + identifier(key.get(0).name()) + ") values (default)";
    }

    @Override
    public Codec codec(Kind kind) {
        return switch (kind) {
            case UUID -> JdbcCodecs.UUID_AS_TEXT;
            case BOOLEAN ->
                new Codec(
                        Types.INTEGER,
                        (s, i, v) -> s.setInt(i, (Boolean) v ? 1 : 0),
                        super.codec(kind).reader());
            case LOCAL_TIME ->
                throw new UnsupportedFeatureException(
                        "ORACLE has no type for LOCAL_TIME. Store text, and adapt STRING.");
            default -> super.codec(kind);
        };
    }

    @Override
    public String explain() {
        throw noExplain();
    }
}
