package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.dynamicPick;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.testing.Payer.PAYER;
import static dev.rowloom.testing.Payer.payers;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.json;
import static dev.rowloom.testing.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Selectable;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Projection;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Payer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a class does to its values in Java holds for requests too, and so does {@code hiding}. */
class MaskTest {
    private static String lastFour(String card) {
        return "*" + card.substring(5);
    }

    record ByConstructor(int id, String card) {
        ByConstructor {
            card = lastFour(card);
        }
    }

    record ByAccessor(int id, String card) {
        @Override
        public String card() {
            return lastFour(card);
        }
    }

    record ByFailure(int id, String card) {
        ByFailure {
            try {
                Integer.parseInt(card);
            } catch (NumberFormatException e) {
                card = lastFour(card);
            }
        }
    }

    record ByAnotherValue(int id, String card, int salary) {
        ByAnotherValue {
            switch (salary) {
                case 900 -> card = lastFour(card);
                case 200 -> {}
                default -> card = "";
            }
        }
    }

    static class Keyed {
        private final int id;

        Keyed(int id) {
            this.id = id;
        }

        public int getId() {
            return id;
        }
    }

    static final class ByClass extends Keyed {
        private final String card;

        ByClass(int id, String card) {
            super(id);
            this.card = lastFour(card);
        }

        public String getCard() {
            return card;
        }
    }

    static class Bean {
        private int id;
        private String card;

        public int getId() {
            return id;
        }

        public void setId(int id) {
            this.id = id;
        }

        public String getCard() {
            return card;
        }

        public void setCard(String card) {
            this.card = card;
        }
    }

    static final class ByGetter extends Bean {
        @Override
        public String getCard() {
            return lastFour(super.getCard());
        }
    }

    static final class BySetter extends Bean {
        @Override
        public void setCard(String card) {
            super.setCard(lastFour(card));
        }
    }

    record Checked(long id, String card, List<String> staff) {
        Checked {
            if (id < 0 || card.isBlank()) {
                throw new IllegalArgumentException("Bad payer " + id);
            }
            card = present(Objects.requireNonNull(card, "card"));
            staff = staff == null ? List.of() : Collections.unmodifiableList(new ArrayList<>(staff));
        }

        private static String present(String text) {
            Objects.requireNonNull(text);
            return text;
        }

        @Override
        public List<String> staff() {
            return List.copyOf(staff);
        }
    }

    record Sorted(int id, List<String> staff) {
        Sorted {
            staff = staff.stream().sorted().toList();
        }
    }

    record MaskedList(int id, List<String> staff) {
        MaskedList {
            staff = new ArrayList<>(staff);
            staff.replaceAll(name -> name.substring(0, 1));
        }
    }

    record Paid(int id, String name, int salary) {}

    record Redacting(int id, @Nullable Paid boss) {
        @Override
        public @Nullable Paid boss() {
            return boss == null ? null : new Paid(boss.id, "someone", 0);
        }
    }

    record Team(String label, List<Paid> members) {}

    private static final Selectable<List<String>> NAMES = PAYER.staff().list(member -> member.name);

    private static String found(Select<?> query, String request) {
        return query.executeSearch(request(request)).items().toString();
    }

    private static Select<?> all(QueryConnection db, Selectable<?> projection) {
        return db.selectFrom(PAYER).select(projection);
    }

    @OnEveryEngine
    void aMaskIsShownAndCannotBeProbed(Database database) {
        QueryConnection db = payers(database);
        for (Projection<?> masked : List.of(
                PAYER.into(ByConstructor.class),
                row(PAYER.id, PAYER.card).to(ByConstructor::new),
                PAYER.into(ByAccessor.class),
                PAYER.into(ByFailure.class),
                PAYER.into(ByAnotherValue.class),
                PAYER.into(ByClass.class),
                PAYER.into(ByGetter.class),
                PAYER.into(BySetter.class))) {
            Select<?> query = all(db, masked);
            String ann = "{'filter': {'id': {'equals': 1}}, 'fields': ['card']}";
            assertThat(found(query, ann)).isEqualTo("[{card=*1111}]");
            assertThat(found(query.distinct().where(PAYER.id.eq(1)).allowingInCursor(PAYER.card), ann))
                    .isEqualTo("[{card=*1111}]");
            assertInvalid(() -> found(query, "{'filter': {'card': {'startsWith': '4'}}}"), "filter.card");
            assertInvalid(() -> found(query, "{'sort': 'card'}"), "sort[0]");
            assertInvalid(() -> query.orderByFromString("card"), "sort[0]");
            assertInvalid(() -> db.dynamicConditionFor(masked).withJson(json("{'card': {'isNull': true}}")), "card");
            for (Fields picked : List.of(
                    dynamicPick(masked, List.of("card"), "id"), db.dynamicPick(masked, List.of("card", "id")))) {
                Select<?> narrow = all(db, picked.with("n", PAYER.name));
                assertThat(narrow.where(PAYER.id.eq(1)).executeSelectOne())
                        .isEqualTo(Map.of("id", 1, "card", "*1111", "n", "Ann"));
                assertThat(found(narrow, ann)).isEqualTo("[{card=*1111}]");
                assertInvalid(() -> narrow.orderByFromString("card"), "sort[0]");
            }
        }
    }

    @OnEveryEngine
    void aMaskHoldsInObjectsListsAndSubqueries(Database database) {
        QueryConnection db = payers(database);
        Fields nested = fields().with("id", PAYER.id)
                .with("boss", PAYER.boss().into(ByConstructor.class))
                .with("staff", PAYER.staff().list(member -> member.into(ByAccessor.class)));
        String shown = "[{boss=null, staff=[{card=*2222}, {card=*3333}]}, {boss={card=*1111}, staff=[]}]";
        assertThat(found(all(db, nested), "{'fields': ['boss.card', 'staff.card'], 'size': 2}"))
                .isEqualTo(shown);
        assertThat(all(db, dynamicPick(nested, List.of("boss.card", "staff.card")))
                        .orderBy(PAYER.id.asc())
                        .limit(2)
                        .executeSelectMany())
                .hasToString(shown);
        assertInvalid(
                () -> found(all(db, nested), "{'filter': {'staff': {'some': {'card': {'contains': '5'}}}}}"),
                "filter.staff.some.card");
        assertInvalid(() -> found(all(db, nested), "{'sort': 'boss.card'}"), "sort[0]");

        Derived<?> table = subSelectFrom(PAYER).select(nested).asTable("nested");
        Select<?> outer = db.selectFrom(table).select(table.row());
        assertThat(found(outer, "{'fields': ['boss.card'], 'size': 2}"))
                .isEqualTo("[{boss=null}, {boss={card=*1111}}]");
        assertInvalid(() -> found(outer, "{'sort': 'boss.card'}"), "sort[0]");
    }

    @OnEveryEngine
    void aCheckOrACopyIsNoMask(Database database) {
        QueryConnection db = payers(database);
        Projection<Checked> checked =
                PAYER.into(Checked.class).with("id", PAYER.id.asLong()).with("staff", NAMES);
        assertThat(found(
                        all(db, checked),
                        "{'filter': {'id': {'lessThan': 3}, 'staff': {'some': {'equals': 'Cy'}}}, 'sort': 'card'}"))
                .isEqualTo("[{id=1, card=4111-1111, staff=[Cy, Bob]}]");
        assertThat(found(all(db, PAYER.into(Bean.class)), "{'sort': 'card', 'size': 1}"))
                .isEqualTo("[{card=3400-3333, id=3}]");
        assertThat(all(db, dynamicPick(checked, List.of("card"))).toSql().text())
                .doesNotContain("join");
    }

    @OnEveryEngine
    void aListThatIsOnlySortedCanStillBeFiltered(Database database) {
        QueryConnection db = payers(database);
        String cy = "{'filter': {'staff': {'some': {'equals': 'Cy'}}}}";
        assertThat(found(all(db, PAYER.into(Sorted.class).with("staff", NAMES)), cy))
                .isEqualTo("[{id=1, staff=[Bob, Cy]}]");
        Select<?> masked = all(db, PAYER.into(MaskedList.class).with("staff", NAMES));
        assertThat(found(masked, "{'size': 1}")).isEqualTo("[{id=1, staff=[C, B]}]");
        assertInvalid(() -> found(masked, cy), "filter.staff");
    }

    @OnEveryEngine
    void revealingOpensExactlyTheFieldThatItNames(Database database) {
        QueryConnection db = payers(database);
        Select<?> cards = all(db, PAYER.into(ByConstructor.class).revealing("card"));
        assertThat(found(cards, "{'filter': {'card': {'startsWith': '55'}}}")).isEqualTo("[{id=2, card=*2222}]");
        assertRefused(() -> found(cards, "{'sort': 'card'}"), "payer.card", "allowingInCursor");
        assertThat(found(cards.allowingInCursor(PAYER.card), "{'sort': 'card', 'size': 1}"))
                .isEqualTo("[{id=3, card=*3333}]");

        Select<?> outer = all(
                db,
                fields().with("boss", PAYER.boss().into(ByConstructor.class)).revealing("boss"));
        assertInvalid(() -> found(outer, "{'filter': {'boss': {'card': {'isNull': true}}}}"), "filter.boss.card");

        Projection<Redacting> redacting =
                PAYER.into(Redacting.class).with("boss", PAYER.boss().into(Paid.class));
        assertInvalid(() -> found(all(db, redacting), "{'filter': {'boss': {'id': {'equals': 1}}}}"), "filter.boss");
        Select<?> byBoss = all(db, redacting.revealing("boss.id").hiding("boss.salary"));
        assertThat(found(byBoss, "{'filter': {'boss': {'id': {'equals': 1}}}, 'size': 1}"))
                .isEqualTo("[{id=2, boss={id=1, name=someone}}]");
        assertInvalid(() -> found(byBoss, "{'filter': {'boss': {'name': {'equals': 'Ann'}}}}"), "filter.boss.name");

        assertInvalid(
                () -> found(all(db, PAYER.into(Paid.class).hiding("salary").revealing("salary")), "{'sort': 'salary'}"),
                "sort[0]");
        assertRefused(() -> PAYER.into(Paid.class).revealing("wage"), "no field \"wage\"");
    }

    @OnEveryEngine
    void hidingHoldsThroughMap(Database database) {
        QueryConnection db = payers(database);
        Selectable<List<Paid>> staff =
                PAYER.staff().list(member -> member.into(Paid.class).hiding("salary"));
        Fields mapped = fields().with("id", PAYER.id)
                .with("set", staff.map(LinkedHashSet::new))
                .with(
                        "byName",
                        staff.map(all -> all.stream()
                                .collect(Collectors.toMap(Paid::name, paid -> paid, (a, b) -> a, TreeMap::new))))
                .with("team", staff.map(all -> new Team("all", all)))
                .with("size", staff.map(List::size))
                .with(
                        "self",
                        fields().with("name", PAYER.name)
                                .with("card", PAYER.card)
                                .hiding("card")
                                .map(Optional::of));
        String shown =
                "{id=1, set=[{id=2, name=Cy}, {id=3, name=Bob}], byName={Bob={id=3, name=Bob}, Cy={id=2, name=Cy}},"
                        + " team={label=all, members=[{id=2, name=Cy}, {id=3, name=Bob}]}, size=2, self=Optional[{name=Ann}]}";
        assertThat(found(all(db, mapped), "{'size': 1}")).isEqualTo("[" + shown + "]");
        assertThat(all(db, dynamicPick(mapped, List.of("set", "byName", "team", "size", "self"), "id"))
                        .where(PAYER.id.eq(1))
                        .executeSelectOne())
                .hasToString(shown);
        assertThatThrownBy(() -> found(all(db, fields().with("box", staff.map(AtomicReference::new))), "{}"))
                .cause()
                .hasMessageContainingAll("AtomicReference", "hiding");
    }

    @OnEveryEngine
    void hidingHoldsInAListOfASubqueryAndInAResource(Database database) {
        QueryConnection db = payers(database);
        Function<Payer, Selectable<List<Paid>>> staff =
                payer -> payer.staff().list(member -> member.into(Paid.class).hiding("salary"));
        Derived<?> table = subSelectFrom(PAYER)
                .select(fields().with("id", PAYER.id).with("staff", staff.apply(PAYER)))
                .asTable("teams");
        assertThat(found(db.selectFrom(table).select(table.row()), "{'size': 1}"))
                .isEqualTo("[{id=1, staff=[{id=2, name=Cy}, {id=3, name=Bob}]}]");
        Resources resources =
                Resources.of(db, List.of(Resource.of("payers", PAYER).computed("staff", List.class, staff)));
        assertThat(resources
                        .get("payers", "1", ResourceRequest.NONE)
                        .data()
                        .get(0)
                        .attributes())
                .hasToString("{staff=[{id=2, name=Cy}, {id=3, name=Bob}]}");
    }

    @OnEveryEngine
    void theLimitsOfEitherQueryHoldForASetOperation(Database database) {
        payers(database);
        QueryConnection db =
                database.builder().cursorSecret("sixteen-or-more-characters").build();
        Projection<Paid> open = PAYER.into(Paid.class);
        Projection<Paid> closed = open.hiding("salary").sortableBy("id");
        for (List<Projection<Paid>> arms :
                List.of(List.of(closed, open, open), List.of(open, closed, open), List.of(open, open, closed))) {
            Select<Paid> all = db.selectFrom(PAYER)
                    .where(PAYER.id.eq(1))
                    .select(arms.get(0))
                    .union(subSelectFrom(PAYER).where(PAYER.id.eq(2)).select(arms.get(1)))
                    .except(subSelectFrom(PAYER).where(PAYER.id.eq(3)).select(arms.get(2)));
            assertThat(found(all, "{'sort': 'id'}")).isEqualTo("[{id=1, name=Ann}, {id=2, name=Cy}]");
            assertInvalid(() -> found(all, "{'filter': {'salary': {'equals': 900}}}"), "filter.salary");
            assertInvalid(() -> found(all, "{'sort': 'name'}"), "sort[0]");
        }
        Select<Map<String, Object>> picks = db.selectFrom(PAYER)
                .where(PAYER.id.eq(1))
                .select(dynamicPick(PAYER.into(ByAccessor.class), List.of("card")))
                .unionAll(subSelectFrom(PAYER)
                        .where(PAYER.id.eq(2))
                        .select(dynamicPick(PAYER.into(ByAccessor.class), List.of("card"))));
        assertThat(picks.executeSelectMany())
                .containsExactlyInAnyOrder(Map.of("card", "*1111"), Map.of("card", "*2222"));
    }
}
