package dev.rowloom.spring.sample;

import static dev.rowloom.Dsl.row;
import static dev.rowloom.spring.sample.Tables.SHOP;

import dev.rowloom.QueryConnection;
import dev.rowloom.spring.Shops;
import java.util.List;
import org.springframework.stereotype.Repository;

@Repository
public class ShopQueries {

    public record Named(int id, String name) {}

    public static final class Card {
        final int id;

        Card(int id) {
            this.id = id;
        }
    }

    private final QueryConnection db;

    ShopQueries(QueryConnection db) {
        this.db = db;
    }

    void open(int id, String name) {
        db.insertInto(SHOP).values(List.of(new Named(id, name))).executeInsert();
    }

    List<Named> all() {
        return db.selectFrom(SHOP)
                .select(row(SHOP.id, SHOP.name).to(Named::new))
                .orderBy("id")
                .executeSelectMany();
    }

    List<Card> cards() {
        return db.selectFrom(SHOP).select(SHOP.into(Card.class)).executeSelectMany();
    }

    List<Shops.Draft> drafts() {
        return db.selectFrom(SHOP).select(row(SHOP.id).to(Shops.Draft::new)).executeSelectMany();
    }
}
