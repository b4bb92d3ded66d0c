package dev.rowloom.behaviour.search;

import static dev.rowloom.testing.Payer.PAYER;
import static dev.rowloom.testing.Payer.payers;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Selectable;
import dev.rowloom.projection.Projection;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.ListIterator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A constructor that hands a value to other code masks it only if that code changes it. */
class MaskByHelperTest {
    static final class Helpers {
        private Helpers() {}

        static <T> T present(T value) {
            if (value == null) {
                throw new IllegalArgumentException("It is missing");
            }
            return value;
        }

        static <T> List<T> copy(List<T> list) {
            return List.copyOf(present(list));
        }

        static String stars(String text) {
            return text.isEmpty() ? text : "*";
        }

        static void blank(List<String> names) {
            names.replaceAll(name -> "*");
        }

        static void hide(Card card) {
            card.setCard("*");
        }
    }

    static final class Card {
        private String card;

        public String getCard() {
            return card;
        }

        public void setCard(String card) {
            this.card = card;
        }

        void mask() {
            card = "*";
        }

        void validate() {
            Helpers.present(card);
        }

        @Override
        public String toString() {
            return "{card=" + card + "}";
        }
    }

    record Checked(
            int id,
            String card,
            List<String> staff,
            @Nullable Card boss) {
        Checked {
            id = Helpers.present(id);
            card = Helpers.present(card);
            staff.forEach(Helpers::present);
            staff = Helpers.copy(staff).stream().collect(Collectors.toList());
            if (boss != null) {
                boss.validate();
            }
        }
    }

    record Starred(String card) {
        Starred {
            card = Helpers.stars(card);
        }
    }

    record SortedInPlace(List<String> staff) {
        SortedInPlace {
            staff = new ArrayList<>(staff);
            Collections.sort(staff);
        }
    }

    static final class Refilled {
        private final List<String> staff = new ArrayList<>();

        public List<String> getStaff() {
            return staff;
        }

        public void setStaff(List<String> names) {
            staff.clear();
            staff.addAll(names);
        }
    }

    record Blanked(List<String> staff) {
        Blanked {
            staff = new ArrayList<>(staff);
            Helpers.blank(staff);
        }
    }

    record ByIterator(List<String> staff) {
        ByIterator {
            staff = new ArrayList<>(staff);
            for (ListIterator<String> each = staff.listIterator(); each.hasNext(); ) {
                each.set(Helpers.stars(each.next()));
            }
        }
    }

    record ByMethod(@Nullable Card boss) {
        ByMethod {
            if (boss != null) {
                boss.mask();
            }
        }
    }

    record ByHelper(@Nullable Card boss) {
        ByHelper {
            if (boss != null) {
                Helpers.hide(boss);
            }
        }
    }

    record ByLambda(List<Card> staff) {
        ByLambda {
            staff.forEach(Card::mask);
        }
    }

    record ByLoop(List<Card> staff) {
        ByLoop {
            for (Card card : staff) {
                card.mask();
            }
        }
    }

    private static final Selectable<List<String>> NAMES = PAYER.staff().list(member -> member.name);
    private static final String HAS_BOB = "{'filter': {'staff': {'some': {'equals': 'Bob'}}}, 'fields': ['staff']}";

    private static String found(QueryConnection db, Selectable<?> projection, String request) {
        return db.selectFrom(PAYER)
                .select(projection)
                .executeSearch(request(request))
                .items()
                .toString();
    }

    @OnEveryEngine(Dialect.H2)
    void checksCopiesAndSortsLeaveAFieldOpen(Database database) {
        QueryConnection db = payers(database);
        Projection<?> checked = PAYER.into(Checked.class)
                .with("staff", NAMES)
                .with("boss", PAYER.boss().into(Card.class));

        assertThat(found(db, checked, HAS_BOB)).isEqualTo("[{staff=[Cy, Bob]}]");
        assertThat(
                        found(
                                db,
                                checked,
                                "{'filter': {'id': {'lessThan': 9}, 'boss': {'card': {'startsWith': '4'}}}, 'sort': 'card', 'fields': ['id']}"))
                .isEqualTo("[{id=3}, {id=2}]");
        assertThat(found(db, PAYER.into(SortedInPlace.class).with("staff", NAMES), HAS_BOB))
                .isEqualTo("[{staff=[Bob, Cy]}]");
        assertThat(found(db, PAYER.into(Refilled.class).with("staff", NAMES), HAS_BOB))
                .isEqualTo("[{staff=[Cy, Bob]}]");
    }

    @OnEveryEngine(Dialect.H2)
    void whatOtherCodeChangesIsMasked(Database database) {
        QueryConnection db = payers(database);
        assertInvalid(() -> found(db, PAYER.into(Starred.class), "{'sort': 'card'}"), "sort[0]");
        for (Class<?> type : List.of(Blanked.class, ByIterator.class)) {
            Projection<?> names = PAYER.into(type).with("staff", NAMES);
            assertThat(found(db, names, "{'size': 1}")).isEqualTo("[{staff=[*, *]}]");
            assertInvalid(() -> found(db, names, HAS_BOB), "filter.staff");
        }
        for (Class<?> type : List.of(ByMethod.class, ByHelper.class)) {
            Projection<?> boss = PAYER.into(type).with("boss", PAYER.boss().into(Card.class));
            assertThat(found(db, boss, "{'size': 2}")).isEqualTo("[{boss=null}, {boss={card=*}}]");
            assertInvalid(() -> found(db, boss, "{'sort': 'boss.card'}"), "sort[0]");
        }
        for (Class<?> type : List.of(ByLambda.class, ByLoop.class)) {
            Projection<?> staff = PAYER.into(type).with("staff", PAYER.staff().list(member -> member.into(Card.class)));
            assertThat(found(db, staff, "{'size': 1}")).isEqualTo("[{staff=[{card=*}, {card=*}]}]");
            assertInvalid(
                    () -> found(db, staff, "{'filter': {'staff': {'some': {'card': {'contains': '5'}}}}}"),
                    "filter.staff");
        }
    }
}
