package dev.rowloom.behaviour.manual;

import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.arrayOf;
import static dev.rowloom.expr.SqlTypes.booleanOf;
import static dev.rowloom.expr.SqlTypes.enumOf;
import static dev.rowloom.expr.SqlTypes.jsonOf;
import static dev.rowloom.expr.SqlTypes.nativeEnumOf;
import static dev.rowloom.expr.SqlTypes.nativeType;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.ArrayExpr;
import dev.rowloom.expr.DocumentExpr;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.GenericType;
import dev.rowloom.expr.NativeTypes;
import dev.rowloom.expr.Range;
import dev.rowloom.expr.RangeExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Addresses;
import dev.rowloom.testing.Addresses.Address;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.time.Instant;
import java.util.List;

/** The examples of the manual's page on types. */
class TypeManualTest {

    enum Status {
        PACKED,
        SENT,
        DELIVERED
    }

    enum Size {
        SMALL,
        LARGE;

        String code() {
            return name().substring(0, 1);
        }
    }

    record ParcelId(long value) {}

    static final SqlType<ParcelId, Expr<ParcelId>> PARCEL_ID =
            BIGINT.adapt(ParcelId.class, ParcelId::new, ParcelId::value);

    static final class Parcel extends Table<Parcel> {
        final Expr<ParcelId> id = primaryKey("id", PARCEL_ID);
        final Expr<Status> status = column("status", enumOf(Status.class));
        final Expr<Size> size = column("size", nativeEnumOf("parcel_size", Size.class, Size::code));
        final Expr<Boolean> insured = column("insured", booleanOf("Y", "N"));
        final DocumentExpr<Address> target = column("target", jsonOf(Address.class));
        final DocumentExpr<List<Address>> stops = column("stops", jsonOf(new GenericType<List<Address>>() {}));
        final ArrayExpr<String> tags = column("tags", arrayOf(STRING));

        Parcel() {
            super("parcel", Parcel::new);
        }
    }

    private static final Parcel PARCEL = new Parcel();

    private static QueryConnection parcels(Database database) {
        boolean postgres = database.dialect() == Dialect.POSTGRESQL;
        if (postgres) {
            database.execute("drop type if exists parcel_size cascade", "create type parcel_size as enum ('S', 'L')");
        }
        String rome = ", $jsonLiteral '{\"city\":\"Rome\",\"zip\":1}', $jsonLiteral '[]', ";
        String oslo = rome.replace("Rome", "Oslo");
        database.table(
                "parcel",
                "id bigint primary key, status varchar(9), size " + (postgres ? "parcel_size" : "char(1)")
                        + ", insured char(1), target $json, stops $json, tags " + (postgres ? "text[]" : "text"),
                "1, 'PACKED', 'S', 'Y'" + rome + "'{fragile,cold}'",
                "2, 'SENT', 'L', 'Y'" + oslo + "'{}'",
                "3, 'SENT', 'L', 'N'" + oslo + "'{}'",
                "4, 'DELIVERED', 'L', 'Y'" + oslo + "'{}'");
        return database.builder().jsonConverter(new Addresses()).build();
    }

    @OnEveryEngine
    void enumsIdsFlagsAndDocuments(Database database) {
        QueryConnection db = parcels(database);
        List<ParcelId> underway = db.selectFrom(PARCEL)
                .where(PARCEL.status.lt(Status.DELIVERED).and(PARCEL.insured.eq(true)))
                .select(PARCEL.id)
                .orderBy(PARCEL.size.desc())
                .executeSelectMany();
        List<Address> inRome = db.selectFrom(PARCEL)
                .where(PARCEL.target.extract("$.city", STRING).eq("Rome"))
                .select(PARCEL.target)
                .executeSelectMany();
        assertThat(underway).containsExactly(new ParcelId(2), new ParcelId(1));
        assertThat(inRome).containsExactly(new Address("Rome", 1));
        assertThat(db.selectFrom(PARCEL).select(PARCEL.stops).executeSelectMany())
                .containsOnly(List.of());
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void arrays(Database database) {
        QueryConnection db = parcels(database);
        List<Integer> tagCounts = db.selectFrom(PARCEL)
                .where(PARCEL.tags.contains("fragile"))
                .select(PARCEL.tags.length())
                .executeSelectMany();
        assertThat(tagCounts).containsExactly(2);
    }

    static final class Booking extends Table<Booking> {
        final RangeExpr<Instant> during = column("during", NativeTypes.TSTZRANGE);
        final Expr<String> room = column("room", nativeType("macaddr"));

        Booking() {
            super("nt_booking", Booking::new);
        }
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aRoomIsTakenIfABookingOverlaps(Database database, QueryConnection db) {
        database.table(
                "nt_booking",
                "during tstzrange not null, room macaddr not null",
                "'[2024-01-01 12:59Z,)', '08:00:2b:01:02:03'",
                "'[2024-01-01 13:00Z,)', '08:00:2b:01:02:04'");
        Booking booking = new Booking();
        Instant noon = Instant.parse("2024-01-01T12:00:00Z");

        List<String> taken = db.selectFrom(booking)
                .where(booking.during.overlaps(Range.of(noon, noon.plusSeconds(3600))))
                .select(booking.room)
                .executeSelectMany();

        assertThat(taken).containsExactly("08:00:2b:01:02:03");
    }
}
