package dev.rowloom.spring.sample;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** An application for the slices to cut, and for scans to find. */
@SpringBootApplication
public class StoreApplication {

    static final String MIGRATIONS = "spring.flyway.locations=classpath:flyway";
    static final String NO_LIQUIBASE = "spring.liquibase.enabled=false";

    /** Has nothing to do with queries. */
    public static final class Mailer {}

    @Entity(name = "shop")
    static class ShopEntity {
        @Id
        int id;

        String name;
    }
}
