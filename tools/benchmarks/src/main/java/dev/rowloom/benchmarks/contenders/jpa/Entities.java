package dev.rowloom.benchmarks.contenders.jpa;

import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.JdbcSettings;
import org.hibernate.jpa.HibernatePersistenceConfiguration;

/** Starts Hibernate on the shared pool. */
final class Entities {

    /** At start-up these log the JDBC URL with its password, and much else. A logger that nothing holds forgets its level. */
    private static final List<Logger> LOGGERS =
            List.of(Logger.getLogger("org.hibernate"), Logger.getLogger("com.blazebit"));

    private Entities() {}

    static SessionFactory open(DataSource pool) {
        LOGGERS.forEach(logger -> logger.setLevel(Level.SEVERE));
        return new HibernatePersistenceConfiguration("benchmarks")
                .managedClasses(Artist.class, Album.class, Track.class, Invoice.class)
                .property(JdbcSettings.JAKARTA_NON_JTA_DATASOURCE, pool)
                .createEntityManagerFactory();
    }
}
