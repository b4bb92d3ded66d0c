package dev.rowloom.behaviour.save;

import static dev.rowloom.behaviour.save.SaveTest.assertInvalid;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.expr.SqlTypes.nativeType;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NativeTypes;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Range;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Children;
import dev.rowloom.statement.Save;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.table.WriteRule;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.OneValue;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Saves and nested writes with the keys, types and classes that other programs left. */
class SaveExistingSchemaTest {

    static final class Owners extends Table<Owners> {
        final Expr<UUID> id = primaryKey("id", UUID_TYPE);
        final TextExpr name = column("name", STRING);

        Owners() {
            super("se_owner", Owners::new);
        }

        Many<Pets> pets() {
            return hasMany("pets", Pets::new, pet -> pet.ownerId.eq(id));
        }

        Many<Traits> traits() {
            return hasMany("traits", Traits::new, trait -> trait.ownerId.eq(id));
        }
    }

    static final class Pets extends Table<Pets> {
        final Expr<UUID> id = primaryKey("id", UUID_TYPE);
        final Expr<UUID> ownerId = column("owner_id", UUID_TYPE);
        final TextExpr name = column("name", STRING);

        Pets() {
            super("se_pet", Pets::new);
        }
    }

    static final class Traits extends Table<Traits> {
        final Expr<UUID> ownerId = primaryKey("owner_id", UUID_TYPE);
        final TextExpr name = primaryKey("name", STRING);
        final TextExpr val = column("val", STRING);

        Traits() {
            super("se_trait", Traits::new);
        }
    }

    static class Entity {
        private UUID id;
        private String name;

        protected void setId(UUID id) {
            this.id = id;
        }

        public void setName(String name) {
            this.name = name;
        }

        public UUID getId() {
            return id;
        }

        public String getName() {
            return name;
        }
    }

    static class Owner extends Entity {
        private Set<Pet> pets = new LinkedHashSet<>();

        protected void setPets(Set<Pet> pets) {
            this.pets = pets;
        }

        public Set<Pet> getPets() {
            return pets;
        }
    }

    static class Pet extends Entity {
        private Owner owner;

        public void setOwner(Owner owner) {
            this.owner = owner;
        }

        public Owner getOwner() {
            return owner;
        }
    }

    private static final Owners OWNER = new Owners();
    private static final Pets PET = new Pets();
    private static final Projection<Owner> VIEW = OWNER.into(Owner.class)
            .with("pets", OWNER.pets().list(pet -> pet.into(Pet.class).ignoring("owner")));
    private static final String PETS =
            "select o.name, p.name from se_pet p join se_owner o on o.id = p.owner_id order by 1, 2";

    private static UUID key(int number) {
        return new UUID(-number, number);
    }

    private static Pet pet(int number, String name) {
        Pet pet = new Pet();
        pet.setId(key(number));
        pet.setName(name);
        pet.setOwner(new Owner());
        return pet;
    }

    private static Owner owner(int number, String name, Pet... pets) {
        Owner owner = new Owner();
        owner.setId(key(number));
        owner.setName(name);
        owner.getPets().addAll(List.of(pets));
        return owner;
    }

    private static Save<Owner> owners(Database database, QueryConnection db) {
        String uuid = switch (database.dialect()) {
            case POSTGRESQL -> "uuid";
            case SQLITE -> "blob";
            default -> "binary(16)";
        };
        database.table("se_owner", "id " + uuid + " primary key, name varchar(9) not null");
        database.table(
                "se_pet", "id " + uuid + " primary key, owner_id " + uuid + " not null, name varchar(9) not null");
        Save<Owner> save = db.saveInto(OWNER, VIEW);
        save.executeSaveAll(
                List.of(owner(1, "ann", pet(1, "a"), pet(2, "b"), pet(3, "c")), owner(2, "bob", pet(4, "d"))));
        return save;
    }

    @OnEveryEngine
    void entitiesWithBinaryKeysAreSavedAndPatched(Database database, QueryConnection db) {
        List<Owner> saved = owners(database, db)
                .executeSaveAll(
                        List.of(owner(1, "amy", pet(1, "x"), pet(2, "y"), pet(5, "e")), owner(2, "ben", pet(4, "d"))));

        assertThat(saved.get(0).getPets()).extracting(Pet::getId).containsExactlyInAnyOrder(key(1), key(2), key(5));
        assertThat(database.rows(PETS)).containsExactly("amy e", "amy x", "amy y", "ben d");

        Save<Owner> patch = db.saveInto(OWNER, VIEW.writable("name", "pets")).where(OWNER.id.eq(key(1)));
        patch.executePatch("{\"pets\": [{\"id\": \"" + key(1) + "\"}, {\"id\": \"" + key(6) + "\", \"name\": \"f\"}]}");

        assertThat(database.rows(PETS)).containsExactly("amy f", "amy x", "ben d");
        assertInvalid(() -> patch.executePatch("{\"pets\": [{\"id\": \"7\"}]}"), "pets[0].id", "");
        assertInvalid(() -> patch.executePatch("{\"pets\": [{\"name\": \"g\"}]}"), "pets[0].id", "");
        assertInvalid(() -> patch.executePatch("{\"pets\": [{\"owner\": null}]}"), "pets[0].owner", "");
    }

    @OnEveryEngine
    void aPlainWriteIgnoresAProperty(Database database, QueryConnection db) {
        owners(database, db);
        Children<Pets> pets = OWNER.pets().children().ignoring("owner");

        db.update(OWNER)
                .where(OWNER.id.eq(key(1)))
                .with(pets.replace(pet -> pet.id, List.of(pet(1, "x"), pet(2, "y"), pet(5, "e"))))
                .with(pets.add(List.of(pet(6, "f"))))
                .executeUpdate();
        db.update(PET).ignoring("owner").set(pet(4, "z")).executeUpdate();
        db.insertInto(PET)
                .ignoring("owner")
                .set(PET.ownerId, key(2))
                .values(List.of(pet(7, "g"), pet(8, "h")))
                .executeInsert();
        db.update(OWNER).ignoring("pets").ignoring("name").set(owner(2, "lost")).executeUpdate();

        assertThat(database.rows(PETS)).containsExactly("ann e", "ann f", "ann x", "ann y", "bob g", "bob h", "bob z");
        assertRefused(() -> db.update(PET).set(pet(4, "z")), "\"owner\"", "ignoring(..)");
        assertRefused(() -> db.update(PET).ignoring("onwer").set(pet(4, "z")), "no component \"onwer\"");
        assertRefused(() -> db.update(PET).ignoring("owner").set(pet(4, "z")).ignoring("name"), "before");
    }

    /** Planning the lock reads the catalog for the pets, which on MySQL takes the snapshot before the other write commits. */
    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void theFirstWriteOfAConnectionSeesWhatWasCommittedBeforeItsLock(Database database, QueryConnection db) {
        Condition ann = OWNER.id.eq(key(1)).and(OWNER.pets().exists());
        List<Consumer<QueryConnection>> writes = List.of(
                cold -> cold.saveInto(OWNER, VIEW.writable("pets"))
                        .where(ann)
                        .executePatch("{\"pets\": [{\"id\": \"" + key(1) + "\"}]}"),
                cold -> cold.update(OWNER)
                        .where(ann)
                        .with(OWNER.pets().children().ignoring("owner").replace(pet -> pet.id, List.of(pet(1, "a"))))
                        .executeUpdate());
        for (Consumer<QueryConnection> write : writes) {
            owners(database, db);
            AtomicBoolean first = new AtomicBoolean(true);
            write.accept(database.builder()
                    .listener(execution -> {
                        if (first.getAndSet(false)) {
                            database.execute(
                                    "update se_pet set owner_id = (select id from se_owner where name = 'ann')");
                        }
                        return outcome -> {};
                    })
                    .build());

            assertThat(database.rows(PETS)).containsExactly("ann a");
        }
    }

    record Trait(String name, String val) {}

    record Traited(UUID id, List<Trait> traits) {}

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aChildWhoseKeyIgnoresCaseStays(Database database, QueryConnection db) {
        owners(database, db);
        database.execute("create extension if not exists citext");
        String own = "'" + key(1) + "', ";
        database.table(
                "se_trait",
                "owner_id uuid, name citext, val text, unshown integer, primary key (owner_id, name)",
                own + "'Color', 'red', 1",
                own + "'Size', 'big', 2");
        String traits = "select name, val, unshown from se_trait order by 1";

        db.update(OWNER)
                .where(OWNER.id.eq(key(1)))
                .with(OWNER.traits()
                        .children()
                        .replace(trait -> trait.name, List.of(new Trait("color", "blue"), new Trait("SIZE", "big"))))
                .executeUpdate();
        assertThat(database.rows(traits)).containsExactly("Color blue 1", "Size big 2");

        db.saveInto(
                        OWNER,
                        OWNER.into(Traited.class).with("traits", OWNER.traits().list(trait -> trait.into(Trait.class))))
                .executeSave(new Traited(key(1), List.of(new Trait("color", "green"), new Trait("size", "small"))));
        assertThat(database.rows(traits)).containsExactly("Color green 1", "Size small 2");
    }

    static final class Typed<T> extends Table<Typed<T>> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> version = column("version", INT);
        final Expr<T> val;

        Typed(String name, SqlType<T, ? extends Expr<T>> type) {
            super(name, () -> new Typed<>(name, type));
            val = column("val", type);
        }
    }

    record Held(int id, int version, Object val) {}

    /** The version tells whether a row was written. */
    private static <T> void check(
            Database database, SqlType<T, ? extends Expr<T>> type, String stored, T one, T other) {
        String name = "se_" + stored.replaceAll("\\W", "");
        database.table(name, "id integer primary key, version integer not null, val " + stored);
        Typed<T> table = new Typed<>(name, type);
        Save<Held> save = database.builder()
                .writeRule(WriteRule.version("version"))
                .build()
                .saveInto(table, table.into(Held.class));
        save.executeSaveAll(List.of(new Held(1, 0, one), new Held(2, 0, other), new Held(3, 0, one)));
        List<Held> saved =
                save.executeSaveAll(List.of(new Held(1, 0, other), new Held(2, 0, one), new Held(3, 0, one)));

        assertThat(save.executeSaveAll(saved))
                .as(stored)
                .usingRecursiveComparison()
                .isEqualTo(List.of(new Held(1, 1, other), new Held(2, 1, one), new Held(3, 0, one)));

        // So many that their values are joined.
        save.executeSaveAll(twenty(0, one));
        assertThat(save.executeSaveAll(twenty(0, other)))
                .as(stored)
                .usingRecursiveComparison()
                .isEqualTo(twenty(1, other));
    }

    private static List<Held> twenty(int version, Object value) {
        return IntStream.range(10, 30)
                .mapToObj(id -> new Held(id, version, value))
                .toList();
    }

    @OnEveryEngine
    void valuesOfAnEnginesOwnTypesAreComparedByContent(Database database) {
        check(database, BYTES, "$bytes", new byte[] {1, 2}, new byte[] {3});
        check(
                database,
                INSTANT,
                "$timestamp",
                Instant.parse("2020-01-02T03:04:05Z"),
                Instant.parse("2021-07-01T00:00:00Z"));
        if (database.dialect() != Dialect.POSTGRESQL) {
            check(
                    database,
                    UUID_TYPE,
                    database.dialect() == Dialect.SQLITE ? "blob(16)" : "binary(16)",
                    key(1),
                    key(2));
        }
        if (database.isMySqlFamily()) {
            check(database, NativeTypes.SET, "set('c', 'b', 'a')", Set.of("a", "c"), Set.of("b"));
            check(database, nativeType("bit(8)"), "bit(8)", "00000101", "00000001");
        }
        if (database.dialect() == Dialect.POSTGRESQL) {
            check(database, NativeTypes.INT4RANGE, "int4range", Range.of(1, 5), Range.of(2, 3));
            check(database, NativeTypes.INET, "inet", "10.1.2.3", "9.0.0.0/8");
            check(database, nativeType("point"), "point", "(1,2)", "(3,4)");
            if (!database.rows("select 1 from pg_available_extensions where name = 'vector'")
                    .isEmpty()) {
                database.execute("create extension if not exists vector");
                check(database, NativeTypes.VECTOR, "vector(2)", new float[] {1, 0.1f}, new float[] {2, 3});
            }
        }
    }

    record Small(int id, int val) {}

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void aNumberThatItsColumnCannotHoldIsAProblemOfItsField(Database database, QueryConnection db) {
        var table = OneValue.create(database, "se_small", INT, "smallint", "1");
        Save<Small> patch =
                db.saveInto(table, table.into(Small.class).writable("val")).where(table.id.eq(1));

        assertInvalid(() -> patch.executePatch("{\"val\": 99999}"), "val", "out of range");
    }
}
