package dev.rowloom.behaviour.manual;

import static dev.rowloom.testing.Payer.PAYER;
import static dev.rowloom.testing.Payer.payers;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;

/** Runs the examples of masks and cursors in the manual's page on searches. */
class SearchManualTest {
    record Billing(int id, String name, String card) {
        Billing {
            card = "****" + card.substring(card.length() - 4);
        }
    }

    @OnEveryEngine
    void masks(Database database) {
        QueryConnection db = payers(database);
        Select<Billing> billing = db.selectFrom(PAYER).select(PAYER.into(Billing.class));
        Select<Billing> byCard =
                db.selectFrom(PAYER).select(PAYER.into(Billing.class).revealing("card"));
        SearchRequest visa = request("{'filter': {'card': {'startsWith': '4'}}}");

        assertInvalid(() -> billing.executeSearch(visa), "filter.card", "no filterable field");
        assertThat(byCard.executeSearch(visa).items()).hasToString("[{id=1, name=Ann, card=****1111}]");
    }

    @OnEveryEngine
    void cursors(Database database) {
        QueryConnection db = payers(database);
        String cursor = null;
        CursorPage<String> page = db.selectFrom(PAYER)
                .select(PAYER.name)
                .orderBy(PAYER.salary.desc())
                .allowingInCursor(PAYER.salary)
                .executeSelectAfter(cursor, 20);
        assertThat(page.items()).containsExactly("Ann", "Bob", "Cy");
    }
}
