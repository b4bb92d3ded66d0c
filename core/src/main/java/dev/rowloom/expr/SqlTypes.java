package dev.rowloom.expr;

import dev.rowloom.internal.build.DeclaredType;
import dev.rowloom.internal.tree.Kind;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.UUID;

/** The built-in types. Each is required until {@link SqlType#optional} is called. Times keep microseconds. */
public final class SqlTypes {

    /** A 32-bit integer. Reading a value outside that range is an error. */
    public static final SqlType<Integer, NumberExpr<Integer>> INT = DeclaredType.number(Kind.INT);

    /** A 64-bit integer. */
    public static final SqlType<Long, NumberExpr<Long>> BIGINT = DeclaredType.number(Kind.BIGINT);

    /** An exact decimal. A numeric column of SQLite keeps 15 digits and no scale. */
    public static final SqlType<BigDecimal, NumberExpr<BigDecimal>> DECIMAL = DeclaredType.number(Kind.DECIMAL);

    /** A double. NaN and infinity are refused where the engine cannot hold them. */
    public static final SqlType<Double, NumberExpr<Double>> DOUBLE = DeclaredType.number(Kind.DOUBLE);

    /** Text. The empty string and null are different values, except on Oracle. */
    public static final SqlType<String, TextExpr> STRING = DeclaredType.text();

    /** A truth value, whose expressions are conditions. */
    public static final SqlType<Boolean, Condition> BOOLEAN = DeclaredType.condition();

    /** A date. */
    public static final SqlType<LocalDate, TimeExpr<LocalDate>> LOCAL_DATE = DeclaredType.time(Kind.LOCAL_DATE);

    /** A time of day. */
    public static final SqlType<LocalTime, TimeExpr<LocalTime>> LOCAL_TIME = DeclaredType.time(Kind.LOCAL_TIME);

    /** A date and time with no zone, which the JVM's zone never shifts. */
    public static final SqlType<LocalDateTime, TimeExpr<LocalDateTime>> LOCAL_DATE_TIME =
            DeclaredType.time(Kind.LOCAL_DATE_TIME);

    /** A point in time. MySQL, MariaDB and SQLite store it as the date and time in UTC. */
    public static final SqlType<Instant, TimeExpr<Instant>> INSTANT = DeclaredType.time(Kind.INSTANT);

    /** A UUID: the native type on PostgreSQL and H2, and 36 characters of text elsewhere. */
    public static final SqlType<UUID, Expr<UUID>> UUID_TYPE = DeclaredType.plain(Kind.UUID);

    /** Binary data. */
    public static final SqlType<byte[], Expr<byte[]>> BYTES = DeclaredType.plain(Kind.BYTES);

    /** A JSON document as text. The engine may change its spacing and the order of its keys. */
    public static final SqlType<String, JsonExpr> JSON = DeclaredType.json();

    private SqlTypes() {}
}
