package dev.rowloom.benchmarks.contenders.jpa;

import dev.rowloom.benchmarks.contenders.Contender;
import dev.rowloom.benchmarks.contenders.JoinedRows;
import dev.rowloom.benchmarks.contenders.Views.Disc;
import dev.rowloom.benchmarks.contenders.Views.Discography;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.benchmarks.contenders.Views.TrackView;
import java.util.List;
import java.util.function.Function;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;

/** Hibernate at its lightest: a stateless session, and HQL projections, whose plans it caches and which make no entities. */
public final class HibernateContender implements Contender {

    private static final String TRACKS = """
            select t.id, t.name, t.milliseconds, t.price, al.id, al.title, ar.id, ar.name
            from Track t left join t.album al left join al.artist ar
            """;
    private static final String TRACK_BY_KEY = TRACKS + "where t.id = :id";
    private static final String TRACK_RANGE = TRACKS + "where t.id between :first and :last order by t.id";
    private static final String DISCOGRAPHIES = """
            select ar.id, ar.name, al.id, al.title, t.id, t.name, t.milliseconds
            from Artist ar left join ar.albums al left join al.tracks t
            where ar.id between :first and :last order by ar.id, al.id, t.id
            """;
    private static final String LONGEST_BY_LATERAL = """
            select al.id, al.title, t.id, t.name, t.milliseconds
            from Album al left join lateral (select r.id as id, r.name as name, r.milliseconds as milliseconds
                from al.tracks r order by r.milliseconds desc, r.id limit 3) t
            where al.id between :first and :last order by al.id, t.milliseconds desc, t.id
            """;
    private static final String LONGEST_BY_SUBQUERY = """
            select al.id, al.title, t.id, t.name, t.milliseconds
            from Album al left join Track t on t.id in (select r.id from Track r where r.album.id = al.id
                order by r.milliseconds desc, r.id limit 3)
            where al.id between :first and :last order by al.id, t.milliseconds desc, t.id
            """;

    private final SessionFactory sessions;
    private final String longest;

    /** Makes a contender that may use lateral joins if the engine has them. */
    public HibernateContender(DataSource pool, boolean lateral) {
        this.sessions = Entities.open(pool);
        this.longest = lateral ? LONGEST_BY_LATERAL : LONGEST_BY_SUBQUERY;
    }

    @Override
    public TrackView track(int id) {
        try (StatelessSession session = sessions.openStatelessSession()) {
            return JoinedRows.track(session.createSelectionQuery(TRACK_BY_KEY, Object[].class)
                    .setParameter("id", id)
                    .getSingleResult());
        }
    }

    @Override
    public List<TrackView> tracks(int first, int last) {
        return range(TRACK_RANGE, first, last).stream().map(JoinedRows::track).toList();
    }

    @Override
    public List<Discography> discographies(int first, int last) {
        return JoinedRows.discographies(range(DISCOGRAPHIES, first, last), Function.identity());
    }

    @Override
    public List<Disc> longestSongs(int first, int last) {
        return JoinedRows.discs(range(longest, first, last), Function.identity());
    }

    private List<Object[]> range(String hql, int first, int last) {
        try (StatelessSession session = sessions.openStatelessSession()) {
            return session.createSelectionQuery(hql, Object[].class)
                    .setParameter("first", first)
                    .setParameter("last", last)
                    .getResultList();
        }
    }

    /** {@code insertMultiple} sends one JDBC batch. */
    @Override
    public void insert(List<Sale> sales) {
        sessions.inStatelessTransaction(session ->
                session.insertMultiple(sales.stream().map(Invoice::new).toList()));
    }

    @Override
    public void close() {
        sessions.close();
    }
}
