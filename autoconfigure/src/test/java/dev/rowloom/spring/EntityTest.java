package dev.rowloom.spring;

import static dev.rowloom.spring.Shops.SHOP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A JPA entity as Rowloom's record. */
class EntityTest {

    @Entity(name = "RenamedShop")
    @Table(name = "shop")
    public static class ShopEntity {
        @Id
        private Integer id;

        private @Nullable String name;

        public Integer getId() {
            return id;
        }

        public @Nullable String getName() {
            return name;
        }

        public void rename(String other) {
            name = other;
        }
    }

    @Test
    void anEntityIsReadWholeAndItsProxyIsWrittenByItsGetters() {
        Shops.APP.withUserConfiguration(TransactionsTest.Jpa.class).run(context -> {
            QueryConnection db = context.getBean(QueryConnection.class);
            Shops.add(db, 1);
            try (EntityManager entities =
                    context.getBean(EntityManagerFactory.class).createEntityManager()) {
                ShopEntity proxy = entities.getReference(ShopEntity.class, 1);
                assertThat(proxy.getClass()).isNotEqualTo(ShopEntity.class);
                proxy.rename("Loom");
                assertThat(db.update(SHOP).set(proxy).executeUpdate()).isOne();
            }
            ShopEntity read =
                    db.selectFrom(SHOP).select(SHOP.into(ShopEntity.class)).executeSelectOne();
            assertThat(read.getId() + " " + read.getName()).isEqualTo("1 Loom");
        });
    }
}
