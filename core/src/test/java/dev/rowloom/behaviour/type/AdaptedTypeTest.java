package dev.rowloom.behaviour.type;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.OFFSET_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.booleanOf;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.three;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Typed ids, booleans that are stored as Y and N, and times with an offset. */
class AdaptedTypeTest {

    record MemberId(int value) {}

    static final SqlType<MemberId, Expr<MemberId>> MEMBER_ID =
            INT.adapt(MemberId.class, MemberId::new, MemberId::value);
    static final SqlType<Boolean, Expr<Boolean>> YES_NO = booleanOf("Y", "N");

    static final class Member extends Table<Member> {
        final Expr<MemberId> id = generatedPrimaryKey("id", MEMBER_ID);
        final Expr<MemberId> sponsorId = column("sponsor_id", MEMBER_ID.optional());
        final Expr<Boolean> active = column("active", YES_NO);
        final TimeExpr<OffsetDateTime> seen = column("seen", OFFSET_DATE_TIME.optional());

        Member() {
            super("club_member", Member::new);
        }

        Member sponsor() {
            return belongsTo("sponsor", Member::new, sponsor -> sponsor.id.eq(sponsorId));
        }

        Many<Member> guests() {
            return hasMany("guests", Member::new, guest -> guest.sponsorId.eq(id));
        }
    }

    record Card(MemberId id, boolean active, OffsetDateTime seen) {}

    private static final Member MEMBER = new Member();
    private static final MemberId ONE = new MemberId(1);
    private static final MemberId TWO = new MemberId(2);
    private static final MemberId THREE = new MemberId(3);
    private static final OffsetDateTime EAST = OffsetDateTime.parse("2031-03-30T02:30:00.123456+05:30");
    private static final OffsetDateTime WEST = OffsetDateTime.parse("2031-03-29T20:00:00-08:00");

    private static From members(Database database) {
        database.table("club_member", "id $serial primary key, sponsor_id integer, active char(1), seen $instant");
        MemberId first = database.db()
                .insertInto(MEMBER)
                .set(MEMBER.active, true)
                .set(MEMBER.seen, EAST)
                .with(MEMBER.guests().children().add(List.of(new Card(null, false, WEST), new Card(null, true, null))))
                .executeInsertReturningKey(MEMBER.id);
        assertThat(first).isEqualTo(ONE);
        return database.db().selectFrom(MEMBER);
    }

    @OnEveryEngine
    void aTypedIdIsAKeyAndJoins(Database database) {
        From members = members(database);
        QueryConnection db = database.db();
        assertThat(members.where(MEMBER.id.eq(ONE))
                        .select(MEMBER.guests().list(guest -> guest.id))
                        .executeSelectOne())
                .containsExactly(TWO, THREE);
        assertThat(members.where(MEMBER.id.in(Collections.nCopies(200, TWO)))
                        .select(MEMBER.sponsor().id)
                        .executeSelectOne())
                .isEqualTo(ONE);
        assertThat(db.insertInto(MEMBER)
                        .values(List.of(new Card(null, true, null), new Card(null, true, null)))
                        .executeInsertReturningKeys(MEMBER.id))
                .containsExactly(new MemberId(4), new MemberId(5));
        db.update(MEMBER)
                .with(MEMBER.guests().children().remove(guest -> guest.id, List.of(TWO)))
                .where(MEMBER.id.eq(ONE))
                .executeUpdate();
        assertThat(members.where(MEMBER.id.le(THREE))
                        .select(MEMBER.id)
                        .union(members.select(MEMBER.sponsor().id))
                        .executeSelectMany())
                .containsExactlyInAnyOrder(ONE, THREE, null);
    }

    @OnEveryEngine
    void requestsWriteAnIdAsItsNumberAndAFlagAsABoolean(Database database) {
        Select<Card> cards = members(database).select(MEMBER.into(Card.class));
        SearchRequest search = request("{'filter': {'id': {'in': [1, 2, 3]}}, 'sort': 'active, id desc', 'size': 2}");
        CursorPage<Map<String, Object>> page = cards.executeSearch(search);
        assertThat(page.items()).map(card -> card.get("id")).containsExactly(TWO, THREE);
        assertThat(cards.executeSearch(search.withAfter(page.next().orElseThrow()))
                        .items())
                .map(card -> card.get("id"))
                .containsExactly(ONE);
        assertThat(cards.executeSearch(request("{'filter': {'active': {'equals': false}}}"))
                        .items())
                .map(card -> card.get("id"))
                .containsExactly(TWO);
        assertInvalid(
                () -> cards.executeSearch(request("{'filter': {'active': {'equals': 'Y'}}}")),
                "filter.active.equals",
                "true or false");

        Resources resources = Resources.of(
                database.db(),
                List.of(Resource.of("members", MEMBER)
                        .attribute("active", member -> member.active, WRITABLE)
                        .attribute("seen", member -> member.seen, WRITABLE)
                        .toOne("sponsor", "members", Member::sponsor, WRITABLE)));
        ResourceInput change = ResourceInput.empty()
                .attribute("active", false)
                .attribute("seen", "2030-01-01T01:00:00+02:00")
                .toOne("sponsor", new ResourceId("members", "2"));
        assertThat(resources
                        .update("members", "3", change, ResourceRequest.NONE)
                        .data()
                        .get(0)
                        .attributes())
                .isEqualTo(Map.of("active", false, "seen", OffsetDateTime.parse("2029-12-31T23:00:00Z")));
        assertThat(database.rows("select sponsor_id, active from club_member where id = 3"))
                .containsExactly("2 N");
    }

    @OnEveryEngine
    void aFlagGivesAConditionAndTakesOne(Database database) {
        From members = members(database);
        assertThat(members.where(MEMBER.active.eq(true)).select(MEMBER.id).executeSelectMany())
                .containsExactlyInAnyOrder(ONE, THREE);
        database.db()
                .update(MEMBER)
                .set(
                        MEMBER.active,
                        caseOf(YES_NO).when(MEMBER.seen.isNull(), false).otherwise(true))
                .allowingNoWhere()
                .executeUpdate();
        assertThat(database.rows("select active from club_member order by id")).containsExactly("Y", "Y", "N");
        database.execute("update club_member set active = 'X'");
        assertThatThrownBy(() -> members.select(MEMBER.active).executeSelectMany())
                .isInstanceOf(RowMappingException.class)
                .hasMessageContaining("[N, Y]");
    }

    @OnEveryEngine
    void aTimeWithAnOffsetIsAnInstantReadAtUtc(Database database) {
        From members = members(database);
        OffsetDateTime utc = EAST.withOffsetSameInstant(ZoneOffset.UTC);
        From first = members.where(MEMBER.seen.eq(EAST.withOffsetSameInstant(ZoneOffset.ofHours(-3))));
        Function<Expr<OffsetDateTime>, String> read =
                time -> first.select(time).executeSelectOne().toString();
        assertThat(read.apply(MEMBER.seen)).isEqualTo("2031-03-29T21:00:00.123456Z");
        assertThat(read.apply(param(EAST))).isEqualTo(utc.toString());
        assertThat(read.apply(param(EAST.toInstant()).asOffsetDateTime())).isEqualTo(utc.toString());
        assertThat(first.where(MEMBER.seen.eq(param(EAST.toInstant()).asOffsetDateTime()))
                        .select(MEMBER.seen)
                        .executeSelectMany())
                .containsExactly(utc);
        assertThat(read.apply(max(MEMBER.seen))).isEqualTo(utc.toString());
        assertThat(read.apply(MEMBER.seen.plus(1, ChronoUnit.MONTHS)))
                .isEqualTo(utc.plusMonths(1).toString());
        assertThat(read.apply(MEMBER.seen.truncatedTo(ChronoUnit.DAYS))).isEqualTo("2031-03-29T00:00Z");
        assertThat(first.select(MEMBER.seen.asInstant()).executeSelectOne()).isEqualTo(EAST.toInstant());
        assertRows(
                first.select(three(
                        MEMBER.seen.hour(), MEMBER.seen.asLocalDate(), MEMBER.seen.until(WEST, ChronoUnit.HOURS))),
                "(21, 2031-03-29, 6)");

        Select<Card> cards = members.select(MEMBER.into(Card.class));
        SearchRequest search = request(
                "{'filter': {'seen': {'greaterThan': '2031-03-29T22:00:00+01:00'}}, 'sort': 'seen', 'size': 1}");
        CursorPage<Map<String, Object>> page = cards.executeSearch(search);
        assertThat(page.items()).map(card -> card.get("seen")).containsExactly(utc);
        assertThat(cards.executeSearch(search.withAfter(page.next().orElseThrow()))
                        .items())
                .map(card -> card.get("id"))
                .containsExactly(TWO);
    }

    @OnEveryEngine
    void functionsThatAreEqualStayApart(Database database) {
        record Collect(List<Integer> seen) implements Function<Integer, Integer> {
            @Override
            public Integer apply(Integer value) {
                seen.add(value);
                return value;
            }
        }
        Collect ones = new Collect(new ArrayList<>());
        Collect twos = new Collect(new ArrayList<>());
        members(database)
                .select(row(param(1).map(ones), param(2).map(twos)).to(Integer::sum))
                .executeSelectMany();
        assertThat(ones.seen()).containsOnly(1);
        assertThat(twos.seen()).containsOnly(2);
    }
}
