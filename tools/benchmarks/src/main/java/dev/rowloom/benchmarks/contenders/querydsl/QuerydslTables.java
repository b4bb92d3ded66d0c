package dev.rowloom.benchmarks.contenders.querydsl;

import com.querydsl.core.types.PathMetadataFactory;
import com.querydsl.core.types.dsl.DatePath;
import com.querydsl.core.types.dsl.NumberPath;
import com.querydsl.core.types.dsl.StringPath;
import com.querydsl.sql.ColumnMetadata;
import com.querydsl.sql.RelationalPathBase;
import java.math.BigDecimal;
import java.sql.Types;
import java.time.LocalDate;

/** The parts that the work uses of what Querydsl's generator writes. */
final class QuerydslTables {

    static final QArtist ARTIST = new QArtist("artist");
    static final QAlbum ALBUM = new QAlbum("album");
    static final QTrack TRACK = new QTrack("track");
    static final QInvoice INVOICE = new QInvoice("invoice");

    static final class QArtist extends RelationalPathBase<QArtist> {
        final NumberPath<Integer> artistId = createNumber("artistId", Integer.class);
        final StringPath name = createString("name");

        QArtist(String variable) {
            super(QArtist.class, PathMetadataFactory.forVariable(variable), "", "artist");
            addMetadata(
                    artistId,
                    ColumnMetadata.named("artist_id").ofType(Types.INTEGER).notNull());
            addMetadata(name, ColumnMetadata.named("name").ofType(Types.VARCHAR));
        }
    }

    static final class QAlbum extends RelationalPathBase<QAlbum> {
        final NumberPath<Integer> albumId = createNumber("albumId", Integer.class);
        final NumberPath<Integer> artistId = createNumber("artistId", Integer.class);
        final StringPath title = createString("title");

        QAlbum(String variable) {
            super(QAlbum.class, PathMetadataFactory.forVariable(variable), "", "album");
            addMetadata(
                    albumId,
                    ColumnMetadata.named("album_id").ofType(Types.INTEGER).notNull());
            addMetadata(
                    artistId,
                    ColumnMetadata.named("artist_id").ofType(Types.INTEGER).notNull());
            addMetadata(
                    title, ColumnMetadata.named("title").ofType(Types.VARCHAR).notNull());
        }
    }

    static final class QTrack extends RelationalPathBase<QTrack> {
        final NumberPath<Integer> trackId = createNumber("trackId", Integer.class);
        final NumberPath<Integer> albumId = createNumber("albumId", Integer.class);
        final StringPath name = createString("name");
        final NumberPath<Integer> milliseconds = createNumber("milliseconds", Integer.class);
        final NumberPath<BigDecimal> unitPrice = createNumber("unitPrice", BigDecimal.class);

        QTrack(String variable) {
            super(QTrack.class, PathMetadataFactory.forVariable(variable), "", "track");
            addMetadata(
                    trackId,
                    ColumnMetadata.named("track_id").ofType(Types.INTEGER).notNull());
            addMetadata(albumId, ColumnMetadata.named("album_id").ofType(Types.INTEGER));
            addMetadata(name, ColumnMetadata.named("name").ofType(Types.VARCHAR).notNull());
            addMetadata(
                    milliseconds,
                    ColumnMetadata.named("milliseconds").ofType(Types.INTEGER).notNull());
            addMetadata(
                    unitPrice,
                    ColumnMetadata.named("unit_price").ofType(Types.NUMERIC).notNull());
        }
    }

    static final class QInvoice extends RelationalPathBase<QInvoice> {
        final NumberPath<Integer> invoiceId = createNumber("invoiceId", Integer.class);
        final NumberPath<Integer> customerId = createNumber("customerId", Integer.class);
        final DatePath<LocalDate> invoiceDate = createDate("invoiceDate", LocalDate.class);
        final StringPath billingCity = createString("billingCity");
        final NumberPath<BigDecimal> total = createNumber("total", BigDecimal.class);

        QInvoice(String variable) {
            super(QInvoice.class, PathMetadataFactory.forVariable(variable), "", "invoice");
            addMetadata(
                    invoiceId,
                    ColumnMetadata.named("invoice_id").ofType(Types.INTEGER).notNull());
            addMetadata(
                    customerId,
                    ColumnMetadata.named("customer_id").ofType(Types.INTEGER).notNull());
            addMetadata(
                    invoiceDate,
                    ColumnMetadata.named("invoice_date").ofType(Types.DATE).notNull());
            addMetadata(billingCity, ColumnMetadata.named("billing_city").ofType(Types.VARCHAR));
            addMetadata(
                    total, ColumnMetadata.named("total").ofType(Types.NUMERIC).notNull());
        }
    }

    private QuerydslTables() {}
}
