package dev.rowloom.table;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.expr.SqlType;
import dev.rowloom.fragment.RawFragment;
import dev.rowloom.internal.dsl.projection.IntoProjection;
import dev.rowloom.internal.dsl.table.TableBase;
import dev.rowloom.internal.dsl.table.TableState;
import dev.rowloom.internal.dsl.table.ToMany;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Into;
import java.util.Collection;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A table or a view. Its columns are fields and its relations are methods:
 *
 * <pre>{@code
 * final class Album extends Table<Album> {
 *     final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
 *     final NumberExpr<Integer> artistId = column("artist_id", INT);
 *
 *     Album() {
 *         super("album", Album::new);
 *     }
 *
 *     Artist artist() {
 *         return belongsTo("artist", Artist::new, artist -> artist.id.eq(artistId));
 *     }
 * }
 * }</pre>
 *
 * <p>Names are written into SQL as declared, and quoted where the engine needs it. A name in double quotes is exact.
 * Two instances are the same table if they have the same name and the same alias or path of relations.
 *
 * @param <T> the subclass itself
 */
public abstract class Table<T extends Table<T>> extends TableBase<T> implements Source {

    /**
     * Declares a table in the connection's default schema.
     *
     * @param factory makes a new instance of the subclass, for aliases and relations
     */
    protected Table(String name, Supplier<T> factory) {
        super(null, name, factory);
    }

    /**
     * Declares a table in a schema, which on MySQL and MariaDB is a database.
     *
     * @param factory makes a new instance of the subclass, for aliases and relations
     */
    protected Table(String schema, String name, Supplier<T> factory) {
        super(schema, name, factory);
    }

    /** Declares a column. Its type must be optional if it can hold null. */
    protected final <V, E extends Expr<V>> E column(String name, SqlType<V, E> type) {
        return TableState.of(this).column(name, type, Column.Role.PLAIN);
    }

    /** Declares a column that the database fills when an insert leaves it out. */
    protected final <V, E extends Expr<V>> E columnWithDefault(String name, SqlType<V, E> type) {
        return TableState.of(this).column(name, type, Column.Role.DEFAULTED);
    }

    /** Declares a column that the database computes. Setting it is refused. */
    protected final <V, E extends Expr<V>> E computedColumn(String name, SqlType<V, E> type) {
        return TableState.of(this).column(name, type, Column.Role.COMPUTED);
    }

    /** Declares the primary key, or one column of it. */
    protected final <V, E extends Expr<V>> E primaryKey(String name, SqlType<V, E> type) {
        return TableState.of(this).column(name, type, Column.Role.KEY);
    }

    /** Declares a primary key that the database generates, and that an insert can return. */
    protected final <V, E extends Expr<V>> E generatedPrimaryKey(String name, SqlType<V, E> type) {
        return TableState.of(this).column(name, type, Column.Role.GENERATED_KEY);
    }

    /**
     * Declares the row that this row's foreign key points to. Using one of its columns joins it, once, with a left
     * join. It counts as always present if the condition is just equalities with required columns of this table.
     */
    protected final <U extends Table<U>> U belongsTo(String name, Supplier<U> target, Function<U, Condition> on) {
        return TableState.of(this).toOne(name, Relation.Cardinality.BELONGS_TO, target, on);
    }

    /** Declares the row, if any, that points to this one. Using one of its columns joins it, once, with a left join. */
    protected final <U extends Table<U>> U hasOne(String name, Supplier<U> target, Function<U, Condition> on) {
        return TableState.of(this).toOne(name, Relation.Cardinality.HAS_ONE, target, on);
    }

    /** Declares the rows that point to this one. */
    protected final <U extends Table<U>> Many<U> hasMany(String name, Supplier<U> target, Function<U, Condition> on) {
        return ToMany.direct(this, name, target, on);
    }

    /**
     * Declares the rows that this one reaches through a link table. Each comes once, however many links lead to it.
     *
     * @param to a to-one relation of the link table
     */
    protected final <L extends Table<L>, U extends Table<U>> Many<U> hasManyThrough(
            String name, Many<L> links, Function<L, U> to) {
        return ToMany.through(this, name, links, to);
    }

    /** Returns this table under an alias, so that a statement can use it more than once. */
    public final T as(String alias) {
        return TableState.of(this).as(alias);
    }

    /**
     * Returns this table written another way, such as with a hint or a period of time. The function is given the
     * table's name and its alias clause, which is empty if there is no alias, to use as parts of a raw fragment.
     */
    public final T customize(BiFunction<SqlPart, SqlPart, RawFragment> tableAndAlias) {
        return TableState.of(this).customize(tableAndAlias);
    }

    /**
     * Returns another table with these columns and constant rows, so this one need not exist. Records are matched to
     * columns as by {@link #into}. They must have the primary key, if one is declared, and each column that is used.
     */
    public final T withRows(Collection<?> records) {
        return TableState.of(this).withRows(this, records);
    }

    /** Returns all columns, in the order of declaration, under their names in camel case. */
    public final Fields allColumns() {
        return TableState.of(this).allColumns();
    }

    /**
     * Reads a row into a record, a class with one constructor, or a bean. A component takes the column whose name
     * in camel case is its own, or else the column in the Java field of its name. Each constructor parameter and each of
     * a bean's setters needs one. Any other property that has one is set too, if need be through its field. As an inner
     * object the result exists exactly when the row does.
     */
    public final <R> Into<R> into(Class<R> type) {
        return IntoProjection.of(this, type);
    }
}
