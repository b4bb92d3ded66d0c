package dev.rowloom.benchmarks.contenders.jooq;

import java.math.BigDecimal;
import java.time.LocalDate;
import org.jooq.Record;
import org.jooq.TableField;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.jooq.impl.TableImpl;

/** The parts that the work uses of what jOOQ's generator writes. */
final class JooqTables {

    static final Artist ARTIST = new Artist();
    static final Album ALBUM = new Album();
    static final Track TRACK = new Track();
    static final Invoice INVOICE = new Invoice();

    static final class Artist extends TableImpl<Record> {
        final TableField<Record, Integer> artistId =
                createField(DSL.name("artist_id"), SQLDataType.INTEGER.nullable(false), this);
        final TableField<Record, String> name = createField(DSL.name("name"), SQLDataType.VARCHAR(200), this);

        private Artist() {
            super(DSL.name("artist"));
        }
    }

    static final class Album extends TableImpl<Record> {
        final TableField<Record, Integer> albumId =
                createField(DSL.name("album_id"), SQLDataType.INTEGER.nullable(false), this);
        final TableField<Record, Integer> artistId =
                createField(DSL.name("artist_id"), SQLDataType.INTEGER.nullable(false), this);
        final TableField<Record, String> title =
                createField(DSL.name("title"), SQLDataType.VARCHAR(200).nullable(false), this);

        private Album() {
            super(DSL.name("album"));
        }
    }

    static final class Track extends TableImpl<Record> {
        final TableField<Record, Integer> trackId =
                createField(DSL.name("track_id"), SQLDataType.INTEGER.nullable(false), this);
        final TableField<Record, Integer> albumId = createField(DSL.name("album_id"), SQLDataType.INTEGER, this);
        final TableField<Record, String> name =
                createField(DSL.name("name"), SQLDataType.VARCHAR(200).nullable(false), this);
        final TableField<Record, Integer> milliseconds =
                createField(DSL.name("milliseconds"), SQLDataType.INTEGER.nullable(false), this);
        final TableField<Record, BigDecimal> unitPrice =
                createField(DSL.name("unit_price"), SQLDataType.NUMERIC(6, 2).nullable(false), this);

        private Track() {
            super(DSL.name("track"));
        }

        Track(String alias) {
            super(DSL.name(alias), null, TRACK);
        }
    }

    static final class Invoice extends TableImpl<Record> {
        final TableField<Record, Integer> invoiceId =
                createField(DSL.name("invoice_id"), SQLDataType.INTEGER.nullable(false), this);
        final TableField<Record, Integer> customerId =
                createField(DSL.name("customer_id"), SQLDataType.INTEGER.nullable(false), this);
        final TableField<Record, LocalDate> invoiceDate =
                createField(DSL.name("invoice_date"), SQLDataType.LOCALDATE.nullable(false), this);
        final TableField<Record, String> billingCity =
                createField(DSL.name("billing_city"), SQLDataType.VARCHAR(100), this);
        final TableField<Record, BigDecimal> total =
                createField(DSL.name("total"), SQLDataType.NUMERIC(8, 2).nullable(false), this);

        private Invoice() {
            super(DSL.name("invoice"));
        }
    }

    private JooqTables() {}
}
