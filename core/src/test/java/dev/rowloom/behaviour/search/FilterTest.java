package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.arg;
import static dev.rowloom.Dsl.buildFragmentWithArgsIfValue;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.valueArg;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.LOCAL_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.json;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.assertRowsInAnyOrder;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.behaviour.type.TypeTest;
import dev.rowloom.dynamic.DynamicCondition;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.SqlType;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.tour.Tables;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The filter language. */
class FilterTest {

    private static final Fields FIELDS = ITEM.allColumns();

    private static List<Integer> ids(QueryConnection db, String filter) {
        return Item.ids(db, db.dynamicConditionFor(FIELDS).withJson(json(filter)));
    }

    private static InvalidQueryException assertBad(
            Projection<?> fields, String filter, String path, String... phrases) {
        return assertInvalid(() -> OFFLINE.dynamicConditionFor(fields).withJson(json(filter)), path, phrases);
    }

    @OnEveryEngine
    void everyOperatorAndItsTwin(Database database) {
        items(database, "1, 'ab-é', 1, null", "2, 'cd', 2, null", "3, 'xab', 3, null", "4, null, null, null");
        QueryConnection db = database.builder().allowLikePatterns(true).build();
        String cases = """
                equals 'cd' 2|notEquals 'cd' 13|is 'cd' 2|isNot 'cd' 134|in ['cd','xab'] 23|notIn ['cd','xab'] 1
                lessThan 'cd' 1|lessOrEqual 'cd' 12|greaterThan 'cd' 3|greaterOrEqual 'cd' 23
                equalsInsensitive 'AB-É' 1|notEqualsInsensitive 'AB-É' 23
                like '_ab' 3|notLike '_ab' 12|likeInsensitive '%É' 1|notLikeInsensitive '%É' 23
                startsWith 'ab' 1|notStartsWith 'ab' 23|startsWithInsensitive 'AB' 1|notStartsWithInsensitive 'AB' 23
                endsWith 'ab' 3|notEndsWith 'ab' 12|endsWithInsensitive 'AB' 3|notEndsWithInsensitive 'AB' 12
                contains 'ab' 13|notContains 'ab' 2|containsInsensitive 'AB' 13|notContainsInsensitive 'AB' 2""";
        Set<String> tested = new HashSet<>(Set.of("isNull", "isNotNull", "between"));
        for (String line : cases.split("[|\n]", -1)) {
            String[] parts = line.split(" ", -1);
            List<Integer> expected =
                    parts[2].chars().mapToObj(digit -> digit - '0').toList();
            for (String name : List.of(parts[0], parts[0] + "IfValue")) {
                assertThat(ids(db, "{'name': {'" + name + "': " + parts[1] + "}}"))
                        .as(name)
                        .isEqualTo(expected);
                tested.add(name);
            }
            for (String nothing : List.of("null", "''", "[]")) {
                assertThat(ids(db, "{'name': {'" + parts[0] + "IfValue': " + nothing + "}}"))
                        .hasSize(4);
            }
        }
        assertThat(ids(db, "{'name': {'isNull': true}}"))
                .isEqualTo(ids(db, "{'name': {'isNotNull': false, 'is': null}}"))
                .containsExactly(4);
        assertThat(ids(
                        db,
                        "{'name': {'isNull': false, 'isNotNull': 'true', 'isNot': null}, 'a': {'between': [2, '9']}}"))
                .containsExactly(2, 3);
        assertThat(tested)
                .hasSize(58 + 1)
                .containsExactlyInAnyOrderElementsOf(
                        assertInvalid(() -> ids(db, "{'name': {'x': 1}}"), "name.x", "no operator")
                                .choices());
    }

    @OnEveryEngine
    void nothingIsDroppedUnlessItIsEmptyOrAsksToBe(Database database) {
        QueryConnection db = items(database, "1, '', 1, 5", "2, 'x', 2, null");
        assertThat(ids(db, "{'a': {'in': []}}")).isEmpty();
        assertThat(ids(db, "{'or': [{'a': {'in': []}}, {'name': {'equalsIfValue': ''}}]}"))
                .isEmpty();
        assertThat(ids(db, "{'name': {'equals': ''}}")).containsExactly(1);
        assertThat(ids(database.builder().allowEmptyString(true).build(), "{'name': {'equalsIfValue': ''}}"))
                .containsExactly(1);
        for (String all : List.of(
                "",
                "null",
                "{}",
                "{'a': {'notIn': []}}",
                "{'a': null, 'b': {}}",
                "{'and': [], 'or': [null, {}], 'not': {}}")) {
            assertThat(ids(db, all)).as(all).containsExactly(1, 2);
        }
        assertThat(
                        ids(
                                db,
                                "{'not': {'or': [{'a': {'equals': 2}}, {'and': [{'b': {'lessThan': 5}}, {'id': {'equals': 1}}]}]}}"))
                .containsExactly(1);
        assertBad(FIELDS, "{'a': {'equals': null}}", "a.equals", "isNull", "IfValue");
        assertBad(FIELDS, "{'a': {'in': [1, null]}}", "a.in[1]", "must not be null");
    }

    @OnEveryEngine
    void wildcardsInInputAreText(Database database) {
        QueryConnection db = items(database, "1, 'a_c', 0, 0", "2, 'abc', 0, 0", "3, '5%', 0, 0", "4, '55', 0, 0");
        db.insertInto(ITEM).set(ITEM.id, 5).set(ITEM.name, "x\\y").executeInsert();
        assertThat(ids(db, "{'name': {'contains': '_'}}")).containsExactly(1);
        assertThat(ids(db, "{'name': {'endsWith': '%'}}")).containsExactly(3);
        assertThat(ids(db, "{'name': {'contains': '\\\\'}}")).containsExactly(5);
        assertThat(ids(db, "{'name': {'equalsInsensitive': 'A_C'}}")).containsExactly(1);
        assertBad(FIELDS, "{'name': {'like': '%'}}", "name.like", "Patterns are turned off");
    }

    enum Size {
        SMALL,
        LARGE
    }

    record Code(int value) {}

    private static <T> void assertOperands(
            Database database, String columnType, SqlType<T, ?> type, T stored, List<String> good, List<String> bad) {
        database.table("cell", "id integer primary key, v " + columnType);
        var cell = new TypeTest.Cell<>(type);
        QueryConnection db = database.db();
        db.insertInto(cell).set(cell.id, 1).set(cell.value, stored).executeInsert();
        DynamicCondition filters = db.dynamicConditionFor(cell.allColumns());
        List<Condition> matching = new ArrayList<>(List.of(filters.withValues(Map.of("v", Map.of("equals", stored)))));
        good.forEach(operand -> matching.add(filters.withJson(json(
                "{'v': " + (operand.startsWith("{") ? operand : "{'in': [" + operand + "], 'equals': " + operand + "}")
                        + "}"))));
        matching.forEach(filter -> assertRows(db.selectFrom(cell).where(filter).select(cell.id), "1"));
        bad.forEach(operand ->
                assertInvalid(() -> filters.withJson(json("{'v': {'equals': " + operand + "}}")), "v.equals", "It"));
    }

    @OnEveryEngine
    void numbersAreConvertedExactly(Database database) {
        assertOperands(
                database,
                "integer",
                INT,
                7,
                List.of("7", "'7'", "7.0", "0.7e1", "{'lessThan': 2147483647}"),
                List.of(
                        "7.5",
                        "1e99",
                        "2147483648",
                        "'seven'",
                        "' 7'",
                        "'٧'",
                        "'0x7'",
                        "''",
                        "true",
                        "[7]",
                        "{}",
                        "1e999999999",
                        "1e-999999999"));
        assertOperands(
                database,
                "bigint",
                BIGINT,
                9007199254740993L,
                List.of("9007199254740993", "{'notEquals': 9007199254740992}"),
                List.of("9223372036854775808"));
        assertOperands(
                database,
                "numeric(12, 2)",
                DECIMAL,
                new BigDecimal("0.10"),
                List.of("0.1", "'1e-1'", "{'between': [1e-38, 1e64]}", "{'greaterThan': 0e999999999}"),
                List.of("1e65", "1e-39", "'1,5'"));
        assertOperands(
                database,
                "double precision",
                DOUBLE,
                0.1,
                List.of("0.1", "{'lessThan': 1e308}"),
                List.of("1e309", "1e-400", "'NaN'"));
    }

    @OnEveryEngine
    void otherOperandsAreConvertedExactly(Database database) {
        assertOperands(
                database,
                "varchar(9)",
                STRING,
                "7",
                List.of("'7'", "{'notEquals': '😀'}"),
                List.of("7", "'\\u0000'", "'\\ud83d'"));
        assertOperands(database, "boolean", BOOLEAN, true, List.of("true", "'true'"), List.of("1", "'yes'"));
        assertOperands(
                database,
                "date",
                LOCAL_DATE,
                LocalDate.of(2024, 2, 29),
                List.of("'2024-02-29'", "{'between': ['0001-01-01', '9999-12-31']}"),
                List.of("'2023-02-29'", "'29/02/2024'", "'+10000-01-01'", "'0000-01-01'", "20240229"));
        assertOperands(
                database,
                "time(6)",
                LOCAL_TIME,
                LocalTime.of(9, 30),
                List.of("'09:30'", "'09:30:00.000000000'", "{'lessThan': '09:30:00.0000001'}"),
                List.of("'24:00'", "'09:30:00.0000000001'"));
        assertOperands(
                database,
                "$timestamp",
                LOCAL_DATE_TIME,
                LocalDateTime.parse("2031-03-30T02:30"),
                List.of("'2031-03-30T02:30:00'"),
                List.of("'2031-03-30T02:30:00Z'", "'2031-03-30'"));
        assertOperands(
                database,
                "$instant",
                INSTANT,
                Instant.parse("2031-10-26T00:30:00Z"),
                List.of("'2031-10-26T02:30:00+02:00'"),
                List.of("'2031-10-26T00:30:00'", "'9999-12-31T23:00:00-05:00'"));
        assertOperands(
                database,
                "$uuid",
                UUID_TYPE,
                new UUID(0xABL << 56, 1),
                List.of("'AB000000-0000-0000-0000-000000000001'", "{'startsWith': 'AB0'}"),
                List.of("'1-1-1-1-1'"));
        assertOperands(database, "$bytes", BYTES, new byte[] {0, -1}, List.of("'AP8='"), List.of("'?'"));
        assertOperands(
                database,
                "varchar(9)",
                STRING.adapt(Size.class, Size::valueOf, Size::name),
                Size.LARGE,
                List.of("'LARGE'"),
                List.of("'large'", "1"));
        assertOperands(
                database,
                "char(1)",
                STRING.adapt(Boolean.class, "Y"::equals, yes -> yes ? "Y" : "N"),
                true,
                List.of("true"),
                List.of("'Y'"));
        assertOperands(
                database,
                "integer",
                INT.adapt(Code.class, value -> new Code(Objects.checkIndex(value, 10)), Code::value),
                new Code(7),
                List.of("7"),
                List.of("11"));
    }

    @Test
    void anOperatorMustSuitTheType() {
        Fields fields = fields().with("id", USER.id).with("data", USER.data).with("flag", USER.id.gt(1));
        assertThat(assertBad(fields, "{'id': {'contains': '1'}}", "id.contains", "does not suit")
                        .choices())
                .hasSize(22 + 1);
        assertThat(assertBad(fields, "{'flag': {'lessThan': true}}", "flag.lessThan", "does not suit")
                        .choices())
                .hasSize(14);
        assertThat(assertBad(fields, "{'data': {'equals': '{}'}}", "data.equals", "does not suit")
                        .choices())
                .containsExactly("isNull", "isNotNull");
    }

    @OnEveryEngine
    void listsAreTestedAsTheyAreShown(QueryConnection db) {
        Fields user = fields().with(
                        "latest",
                        USER.posts()
                                .orderBy(post -> post.id.desc())
                                .limit(2)
                                .list(post -> fields().with("title", post.title)
                                        .with("tags", post.tags().list(tag -> tag.name))))
                .with(
                        "last",
                        USER.messages()
                                .orderBy(m -> m.id.desc())
                                .first(m -> fields().with("text", m.text)
                                        .with(
                                                "earlier",
                                                USER.messages()
                                                        .where(other -> other.id.lt(m.id))
                                                        .count())))
                .with("posts", USER.posts().count());
        Function<String, Select<?>> where = filter -> db.selectFrom(USER)
                .where(db.dynamicConditionFor(user).withJson(json(filter)))
                .select(USER.name)
                .orderBy(USER.id.asc());
        assertRows(where.apply("{'latest': {'some': {'title': {'equals': 'First'}}}}"));
        assertRows(where.apply("{'latest': {'some': {'tags': {'none': {'isNotNull': true}}}}}"), "Ann");
        assertRows(
                where.apply("{'latest': {'every': {'tags': {'some': {'or': [{'equals': 'java'}, {'equals': 'c'}]}}}}}"),
                "Bob",
                "Cy");
        assertRows(
                where.apply("{'latest': {'some': {'title': {'containsIfValue': ''}}, 'none': {}}}"),
                "Ann",
                "Bob",
                "Cy");
        assertRows(where.apply("{'last': {'text': {'startsWith': 'Hi'}}, 'posts': {'greaterThan': 1}}"), "Ann");
        assertRows(where.apply("{'last': {'earlier': {'equals': 0}}}"), "Bob");
        assertBad(user, "{'latest': {'title': {}}}", "latest.title", "some, every, none");
    }

    @OnEveryEngine
    void aFieldOfAnAbsentObjectIsNull(QueryConnection db) {
        Fields site = fields().with(
                        "place",
                        fields().with("east", COMPANY.ubicationLongitude.asRequiredInOptionalObject())
                                .with("comment", COMPANY.ubicationComment));
        Condition commented =
                db.dynamicConditionFor(site).withJson(json("{'place': {'comment': {'isNotNull': true}}}"));
        assertRows(db.selectFrom(COMPANY).where(commented).select(COMPANY.id), "24");

        var joined = COMPANY.as("joined");
        for (Tables.Company parent : List.of(COMPANY.parent(), joined)) {
            Fields company = fields().with("id", COMPANY.id)
                    .with(
                            "parent",
                            fields().with("name", parent.name)
                                    .with("size", parent.customers().count())
                                    .with("comment", parent.ubicationComment.valueWhenNull("-")));
            From companies = db.selectFrom(COMPANY).leftJoin(joined).on(joined.id.eq(COMPANY.parentId));
            var derived = companies.select(company).asTable("derived");
            for (Select<?> query :
                    List.of(companies.select(company), db.selectFrom(derived).select(derived.row()))) {
                Function<String, Object> ids = filter -> query.executeSearch(
                                request("{'filter': {'parent': " + filter + "}, 'fields': ['id'], 'sort': 'id'}"))
                        .items();
                assertThat(ids.apply("{'size': {'equals': 0}}")).hasToString("[{id=24}]");
                assertThat(ids.apply("{'size': {'isNull': true}}")).hasToString("[{id=1}]");
                assertThat(ids.apply("{'comment': {'equals': '-'}}")).hasToString("[{id=2}, {id=24}]");
            }
        }
        Fields withheld = fields().with(
                        "place",
                        fields().with("east", COMPANY.ubicationLongitude.asRequiredInOptionalObject())
                                .with("customers", COMPANY.customers().list(customer -> customer.firstName)));
        assertRows(
                db.selectFrom(COMPANY)
                        .where(db.dynamicConditionFor(withheld)
                                .withJson(json("{'place': {'customers': {'some': {'in': ['Zoe', 'Al']}}}}")))
                        .select(COMPANY.id),
                "24");
        Fields present =
                fields().with("name", fields().with("plain", COMPANY.name).with("small", COMPANY.name.toLowerCase()));
        assertThat(db.selectFrom(COMPANY)
                        .select(present)
                        .orderByFromString("name.small")
                        .toSql()
                        .text())
                .doesNotContain("case");
    }

    @OnEveryEngine
    void rulesAndFragmentsExtendTheLanguage(Database database) {
        items(database, "1, 'one', 4, null", "2, 'two', 6, 1", "3, 'three', 9, 1");
        var multipleOf = buildFragmentWithArgsIfValue(arg(INT), valueArg(INT.optional()))
                .as((number, by) -> fragmentWithType(BOOLEAN).sql("{0} % {1} = 0", number, by));
        QueryConnection db = database.builder()
                .fragment("multipleOf", multipleOf)
                .filterOperators("multipleOf")
                .build();
        Projection<?> item = FIELDS.with("next", fields().with("id", ITEM.b))
                .withFilterRule("longerThan", INT, length -> ITEM.name.length().gt(length))
                .withListFilterRule("next.anyOf", INT, ids -> ITEM.b.in(ids))
                .withFilterRule("id", STRING, name -> ITEM.name.eq(name));
        Function<String, List<Integer>> ids =
                filter -> Item.ids(db, db.dynamicConditionFor(item).withJson(json(filter)));
        assertThat(ids.apply("{'a': {'multipleOf': '3'}}")).containsExactly(2, 3);
        assertThat(ids.apply("{'a': {'multipleOf': null}, 'longerThan': null}")).hasSize(3);
        assertThat(ids.apply("{'longerThan': 3}"))
                .isEqualTo(ids.apply("{'name': {'longerThan': 3}}"))
                .containsExactly(3);
        assertThat(ids.apply("{'next': {'anyOf': [1]}, 'id': 'two'}")).containsExactly(2);
        assertThat(ids.apply("{'next': {'anyOf': []}}")).isEmpty();
        assertInvalid(() -> ids.apply("{'name': {'multipleOf': 2}}"), "name.multipleOf", "does not suit");
        assertInvalid(() -> ids.apply("{'anyOf': [1]}"), "anyOf", "longerThan");
    }

    @Test
    void onlyWhatIsShownCanBeNamed() {
        Fields user = fields().with("id", USER.id)
                .with("name", USER.name)
                .with("masked", USER.name.map(name -> "*"))
                .with("posts", USER.posts().list(Table::allColumns));
        assertThat(assertBad(user.hiding("name"), "{'name': null}", "name", "no filterable field")
                        .choices())
                .containsExactly("id", "posts", "and", "or", "not");
        assertBad(user, "{'masked': {'equals': 'Ann'}}", "masked", "no filterable field");
        assertBad(
                user.hiding("posts.title"),
                "{'posts': {'some': {'title': {}}}}",
                "posts.some.title",
                "id, userId, and");
        assertBad(
                user.filterableBy("name", "posts.id"),
                "{'posts': {'some': {'userId': {}}}}",
                "posts.some.userId",
                "Use one of: id, and");
        assertBad(
                fields().with("user", user.filterableBy("name")),
                "{'user': {'id': {}}}",
                "user.id",
                "Use one of: name, and");
        assertRefused(() -> user.hiding("posts.titel"), "posts.titel", "id, userId, title");
        assertRefused(() -> OFFLINE.dynamicConditionFor(row(USER.id).to(id -> "#" + id)), "record's constructor");
    }

    @Test
    void malformedInputIsNamed() {
        assertBad(FIELDS, "{'name': 'x'}", "name", "must be an object", "equals");
        assertBad(FIELDS, "{'or': {'a': {}}}", "or", "array");
        assertBad(FIELDS, "{'or': [{}, 5]}", "or[1]", "must be an object");
        assertBad(FIELDS, "{'next.id': {}}", "next.id", "no dotted keys");
        assertBad(FIELDS, "[]", "", "must be an object");
        assertBad(FIELDS, "{'a': {'between': [1]}}", "a.between", "two values");
        assertBad(FIELDS, "{'a': {'equals': 1, 'equals': 2}}", "a.equals", "repeated");
        assertBad(FIELDS, "{} {}", "", "More follows");
        assertThat(assertBad(FIELDS, "{'name':\n secret}", "", "not valid JSON at line 2"))
                .hasMessageNotContaining("secret")
                .hasNoCause();
        assertBad(FIELDS, "{'Name ': {}}", "Name ", "differs from \"name\"");
        assertBad(FIELDS, "\uFEFF{'\uFEFFname': {}}", "<U+FEFF>name", "differs from \"name\"");
        assertBad(FIELDS, "{'name': {'Equals': 'x'}}", "name.Equals", "differs from \"equals\"");
        assertThat(assertBad(
                                FIELDS,
                                "{'a\\n" + "b".repeat(999) + "': 1}",
                                "a<U+000A>" + "b".repeat(58) + "...",
                                "no filterable")
                        .getMessage())
                .hasLineCount(1)
                .hasSizeLessThan(300);
    }

    private static String nested(int levels, String siblings, String innermost) {
        return "{'and': [".repeat(levels - 1) + innermost + (siblings + "]}").repeat(levels - 1);
    }

    private static String all(int count, String filter) {
        return "{'and': [" + String.join(",", Collections.nCopies(count, filter)) + "]}";
    }

    private static String numbers(int count) {
        return IntStream.range(0, count).boxed().toList().toString();
    }

    @Test
    void limitsAreCheckedBeforeTheWork() {
        String one = "{'a': {'equals': 1}}";
        assertBad(FIELDS, nested(33, "", one), "and[0].".repeat(31) + "and[0]", "32 levels");
        assertBad(FIELDS, "{'not': ".repeat(32) + "{}" + "}".repeat(32), "not.".repeat(31) + "not", "32 levels");
        assertThatThrownBy(() -> ids(OFFLINE, "[".repeat(500_000)))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining("32 levels");
        assertBad(FIELDS, all(1001, one), "and[1000].a.equals", "1000 conditions");
        assertBad(FIELDS, all(2, "{'a': {'in': " + numbers(5001) + "}}"), "and[1].a.in", "10000 values");
        assertBad(FIELDS, "{'name': {'equals': '" + "x".repeat(10_001) + "'}}", "name.equals", "10000 characters");
        assertBad(FIELDS, "{'name': {'equals': '" + "é".repeat(600_000) + "'}}", "", "1048576 bytes");
        assertBad(
                fields().with("n", USER.posts().count()),
                all(21, "{'n': {'equals': 1}}"),
                "and[20].n.equals",
                "20 conditions on lists");
        assertBad(
                fields().with(
                                "listed",
                                USER.id.in(IntStream.range(0, 128).boxed().toList())),
                all(100, "{'listed': {'equals': true}}"),
                "and[78].listed.equals",
                "computed fields");
        Map<String, Object> cycle = new HashMap<>();
        cycle.put("not", cycle);
        assertThatThrownBy(() -> OFFLINE.dynamicConditionFor(FIELDS).withValues(cycle))
                .hasMessageContaining("32 levels");
    }

    @OnEveryEngine
    @Tag("slow")
    void theLargestFiltersRun(Database database) {
        QueryConnection db = items(database, "1, 'x', 1, 1");
        String one = "{'a': {'equals': 1}}";
        String alternating = one;
        for (int level = 1; level < 32; level++) {
            alternating = "{'" + (level % 2 == 0 ? "and" : "or") + "': [" + alternating + ("," + one).repeat(31) + "]}";
        }
        assertThat(ids(db, alternating)).containsExactly(1);
        assertThat(ids(db, nested(32, "", "{'a': {'in': [1]}}"))).containsExactly(1);
        assertThat(ids(db, "{'not': ".repeat(31) + "{'a': {'notIn': [1]}}" + "}".repeat(31)))
                .containsExactly(1);
        assertThat(ids(db, all(1000, "{'a': {'in': " + numbers(10) + "}}"))).containsExactly(1);
        assertThat(ids(db, "{'a': {'in': " + numbers(10_000) + "}}")).containsExactly(1);
        assertThat(ids(
                        db,
                        "{'name': {'notContainsInsensitive': '" + "😀".repeat(10_000) + "', 'notEndsWith': '"
                                + "%".repeat(10_000) + "'}}"))
                .containsExactly(1);
        Condition lists = db.dynamicConditionFor(
                        fields().with("tags", POST.tags().list(tag -> tag.name)))
                .withJson(json(all(20, "{'tags': {'some': {'equals': 'java'}}}")));
        QueryConnection bounded =
                database.builder().queryTimeout(Duration.ofSeconds(30)).build();
        assertRowsInAnyOrder(bounded.selectFrom(POST).where(lists).select(POST.id), "3", "4");
    }
}
