package dev.rowloom.benchmarks.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.hibernate.cfg.JdbcSettings;
import org.hibernate.jpa.HibernatePersistenceConfiguration;

/** Hibernate, with HQL projections in a stateless session, and a query for each list. */
@SuppressWarnings("NullAway.Init") // Hibernate sets the fields of the entities
final class HibernateShopper implements Shopper, AutoCloseable {

    /** At start-up it logs the JDBC URL with its password. */
    private static final Logger LOG = Logger.getLogger("org.hibernate");

    @Entity(name = "Customer")
    @Table(name = "customer")
    static class Customer {
        @Id
        Integer id;

        String name;
        String bio;
    }

    @Entity(name = "Purchase")
    @Table(name = "orders")
    static class Purchase {
        @Id
        Integer id;

        @ManyToOne(fetch = FetchType.LAZY, optional = false)
        @JoinColumn(name = "customer_id")
        Customer customer;

        String status;

        @Column(name = "placed_at")
        LocalDateTime placedAt;

        @Column(name = "shipped_at")
        LocalDateTime shippedAt;
    }

    @Entity(name = "Line")
    @Table(name = "line")
    static class Line {
        @Id
        Integer id;

        @Column(name = "order_id")
        Integer orderId;

        @Column(name = "product_id")
        Integer productId;
    }

    @Entity(name = "Review")
    @Table(name = "review")
    static class Review {
        @Id
        Integer id;

        @Column(name = "customer_id")
        Integer customerId;
    }

    private static final String ORDERS_OF_ONE = "select o.id from Purchase o where o.customer.id = 2 order by o.id";

    private final SessionFactory sessions;

    HibernateShopper(DataSource pool) {
        LOG.setLevel(Level.SEVERE);
        sessions = new HibernatePersistenceConfiguration("shop")
                .managedClasses(Customer.class, Purchase.class, Line.class, Review.class)
                .property(JdbcSettings.JAKARTA_NON_JTA_DATASOURCE, pool)
                .createEntityManagerFactory();
    }

    @Override
    public Object run(Call call) {
        List<String> queries = switch (call) {
            case TWO_LISTS -> List.of(ORDERS_OF_ONE, "select r.id from Review r where r.customerId = 2 order by r.id");
            case LONG_TEXT -> List.of("select c.bio from Customer c where c.id = 2", ORDERS_OF_ONE);
            case LATEST_THREE ->
                List.of(
                        "select o.id from Customer c join lateral (select p.id as id, p.placedAt as placedAt from Purchase p where p.customer = c"
                                + " order by p.placedAt desc, p.id desc limit 3) o where c.id <= 20 order by c.id, o.placedAt desc");
            case BY_RELATION -> List.of("select o.id from Purchase o order by o.customer.name, o.id limit 20");
            case NULLS_LAST ->
                List.of("select o.id from Purchase o order by o.shippedAt desc nulls last, o.id desc limit 20");
            case IS_VALUE ->
                List.of(
                        "select o.id from Purchase o where o.shippedAt is not distinct from datetime 2020-01-01 00:32:00 order by o.id");
            case ENUM_BEFORE -> List.of("select count(*) from Purchase o where o.status in ('NEW')");
            case SOME_IN_SOME ->
                List.of(
                        "select c.id from Customer c where exists (select 1 from Purchase o where o.customer = c"
                                + " and exists (select 1 from Line l where l.orderId = o.id and l.productId = 77)) order by c.id");
            case DEEP_OFFSET ->
                List.of(
                        "select o.id, o.customer.name, (select count(*) from Line l where l.orderId = o.id) from Purchase o"
                                + " order by o.placedAt, o.id limit 20 offset 100000");
            case UPDATE_BY_PATH, ADD_LINK -> throw new IllegalArgumentException(call + " is no read");
        };
        List<Object> results = new ArrayList<>();
        try (StatelessSession session = sessions.openStatelessSession()) {
            queries.forEach(hql -> results.add(
                    session.createSelectionQuery(hql, Object[].class).getResultList()));
        }
        return results;
    }

    @Override
    public void close() {
        sessions.close();
    }
}
