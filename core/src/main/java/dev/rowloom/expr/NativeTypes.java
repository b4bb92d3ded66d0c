package dev.rowloom.expr;

import dev.rowloom.internal.dsl.expr.EngineTypes;
import dev.rowloom.internal.type.Kind;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Set;

/**
 * Types that only one engine has, with their operators. Any other engine fails a statement that uses those. A request or a
 * resource gives each value as the engine's text, such as {@code [1,5)}. For any other type there is {@link SqlTypes#nativeType}.
 *
 * <pre>{@code
 * final RangeExpr<Instant> during = column("during", NativeTypes.TSTZRANGE);
 * }</pre>
 */
public final class NativeTypes {

    /** PostgreSQL's {@code interval}. SQL compares a month as 30 days, and a day as 24 hours. */
    public static final SqlType<Interval, Expr<Interval>> INTERVAL = EngineTypes.interval();

    /** PostgreSQL's range of integers, which is read with its lower bound inside and its upper one outside. */
    public static final SqlType<Range<Integer>, RangeExpr<Integer>> INT4RANGE =
            EngineTypes.range("int4range", Kind.INT);

    /** PostgreSQL's range of longs, which is read as {@link #INT4RANGE} is. */
    public static final SqlType<Range<Long>, RangeExpr<Long>> INT8RANGE = EngineTypes.range("int8range", Kind.BIGINT);

    /** PostgreSQL's range of decimals. */
    public static final SqlType<Range<BigDecimal>, RangeExpr<BigDecimal>> NUMRANGE =
            EngineTypes.range("numrange", Kind.DECIMAL);

    /** PostgreSQL's range of dates, which is read as {@link #INT4RANGE} is. */
    public static final SqlType<Range<LocalDate>, RangeExpr<LocalDate>> DATERANGE =
            EngineTypes.range("daterange", Kind.LOCAL_DATE);

    /** PostgreSQL's range of dates and times with no zone. */
    public static final SqlType<Range<LocalDateTime>, RangeExpr<LocalDateTime>> TSRANGE =
            EngineTypes.range("tsrange", Kind.LOCAL_DATE_TIME);

    /** PostgreSQL's range of instants. */
    public static final SqlType<Range<Instant>, RangeExpr<Instant>> TSTZRANGE =
            EngineTypes.range("tstzrange", Kind.INSTANT);

    /** PostgreSQL's IP address with its network, such as {@code 10.0.0.1/8}. It is a text, since an {@code InetAddress} has no mask. */
    public static final SqlType<String, NetworkExpr> INET = EngineTypes.network("inet");

    /** PostgreSQL's IP network, such as {@code 10.0.0.0/8}. */
    public static final SqlType<String, NetworkExpr> CIDR = EngineTypes.network("cidr");

    /** PostgreSQL's words of a document, for full-text search. */
    public static final SqlType<String, TextVectorExpr> TSVECTOR = EngineTypes.textVector();

    /** The {@code vector} of PostgreSQL's extension pgvector. */
    public static final SqlType<float[], VectorExpr> VECTOR = EngineTypes.vector();

    /** The {@code set} of MySQL and MariaDB, read as an unmodifiable set in the order of the column's labels. It sorts by its text. */
    public static final SqlType<Set<String>, SetExpr> SET = EngineTypes.set();

    private NativeTypes() {}
}
