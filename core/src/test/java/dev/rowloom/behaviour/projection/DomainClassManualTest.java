package dev.rowloom.behaviour.projection;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Into;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Classes that a team wrote for JPA. */
class DomainClassManualTest {

    static final class Owners extends Table<Owners> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr name = column("name", STRING);

        Owners() {
            super("dc_owner", Owners::new);
        }

        Many<Pets> pets() {
            return hasMany("pets", Pets::new, pet -> pet.ownerId.eq(id));
        }
    }

    static final class Pets extends Table<Pets> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> ownerId = column("owner_id", INT);
        final TextExpr name = column("name", STRING);

        Pets() {
            super("dc_pet", Pets::new);
        }
    }

    public static class Base<K> {
        private K id;

        public K getId() {
            return id;
        }

        public void setId(K id) {
            this.id = id;
        }
    }

    public static class Named<K> extends Base<K> {
        private String name;

        public String getName() {
            return name;
        }

        public void setName(String name) {
            this.name = name;
        }
    }

    public static class Owner extends Named<Integer> {
        private Set<Pet> pets = Set.of();

        public Set<Pet> getPets() {
            return pets;
        }

        protected void setPets(Set<Pet> pets) {
            this.pets = pets;
        }
    }

    public static final class Pet extends Named<Integer> {
        private Owner owner;

        public Owner getOwner() {
            return owner;
        }

        public void setOwner(Owner owner) {
            this.owner = Objects.requireNonNull(owner);
        }
    }

    public static final class Wide extends Named<Long> {}

    record Card(int visits, String name, Set<String> pets, Optional<Owner> friend, int id) {}

    private static final Owners OWNER = new Owners();

    private static void fill(Database database) {
        database.table("dc_owner", "id integer primary key, name varchar(9) not null", "1, 'Ann'");
        database.table(
                "dc_pet",
                "id integer primary key, owner_id integer not null, name varchar(9) not null",
                "1, 1, 'Rex'",
                "2, 1, 'Leo'");
    }

    @OnEveryEngine
    void onlyPublicSettersNeedFeedingAndAnyCanBeIgnored(Database database, QueryConnection db) {
        fill(database);
        var pets = OWNER.pets()
                .orderBy(pet -> pet.name.asc())
                .list(pet -> pet.into(Pet.class).ignoring("owner"));

        Owner whole = db.selectFrom(OWNER)
                .select(OWNER.into(Owner.class).with("pets", pets))
                .executeSelectOne();
        Owner bare = db.selectFrom(OWNER)
                .select(OWNER.into(Owner.class).ignoring("name"))
                .executeSelectOne();

        assertThat(whole.getPets()).extracting(Pet::getName).containsExactly("Leo", "Rex");
        assertThat(bare)
                .extracting(Owner::getId, Owner::getName, Owner::getPets)
                .containsExactly(1, null, Set.of());
        whole.setId(2);
        db.insertInto(OWNER).set(whole).executeInsert();
        assertThat(database.rows("select name from dc_owner where id = 2")).containsExactly("Ann");
        assertThatThrownBy(() -> OWNER.pets().list(pet -> pet.into(Pet.class)))
                .hasMessageContainingAll("\"owner\"", "ignoring");
        assertThatThrownBy(() -> OWNER.into(Owner.class).ignoring("pest"))
                .hasMessageContaining("no component \"pest\"");
    }

    @OnEveryEngine
    void aConstructorGetsAnEmptyValueForWhatIsIgnored(Database database, QueryConnection db) {
        fill(database);
        Into<Card> card = OWNER.into(Card.class).ignoring("visits", "friend");

        assertThat(db.selectFrom(OWNER).select(card.ignoring("pets")).executeSelectOne())
                .isEqualTo(new Card(0, "Ann", Set.of(), Optional.empty(), 1));
        assertThat(db.selectFrom(OWNER)
                        .select(card.with("pets", OWNER.pets().list(pet -> pet.name)))
                        .search(SearchRequest.fromJson(
                                "{\"filter\": {\"id\": {\"equals\": 1}, \"pets\": {\"some\": {\"equals\": \"Rex\"}}}}",
                                db.limits()))
                        .executePage()
                        .items())
                .containsExactly(new Card(0, "Ann", Set.of("Rex", "Leo"), Optional.empty(), 1));
    }

    @Test
    void anInheritedSetterIsCheckedAgainstItsRealType() {
        assertThatThrownBy(QueryConnection.offline(Dialect.H2).selectFrom(OWNER).select(OWNER.into(Wide.class))::toSql)
                .isInstanceOf(QueryDefinitionException.class)
                .hasMessageContaining("is of type Long, but is fed Integer");
    }
}
