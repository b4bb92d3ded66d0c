package dev.rowloom.table;

import dev.rowloom.expr.Condition;
import dev.rowloom.internal.dsl.table.TableState;
import dev.rowloom.internal.dsl.table.ToMany;
import dev.rowloom.internal.tree.Relation;
import java.util.function.Function;

/**
 * Declares relations outside the class of their table, which may be generated. Each method is the twin of the one in
 * {@link Table}, and takes any instance of the target:
 *
 * <pre>{@code
 * static Many<Review> reviews(Album album) {
 *     return Relations.hasMany(album, "reviews", REVIEW, review -> review.albumId.eq(album.id));
 * }
 * }</pre>
 *
 * <p>The name must differ from those of the owner's other relations.
 */
public final class Relations {

    private Relations() {}

    /** Declares the row that the owner's foreign key points to. */
    public static <U extends Table<U>> U belongsTo(Table<?> owner, String name, U target, Function<U, Condition> on) {
        return TableState.any(owner).toOne(name, Relation.Cardinality.BELONGS_TO, TableState.of(target), on);
    }

    /** Declares the row, if any, that points to the owner. */
    public static <U extends Table<U>> U hasOne(Table<?> owner, String name, U target, Function<U, Condition> on) {
        return TableState.any(owner).toOne(name, Relation.Cardinality.HAS_ONE, TableState.of(target), on);
    }

    /** Declares the rows that point to the owner. */
    public static <U extends Table<U>> Many<U> hasMany(
            Table<?> owner, String name, U target, Function<U, Condition> on) {
        return ToMany.direct(owner, name, TableState.of(target), on);
    }

    /**
     * Declares the rows that the owner reaches through a link table. Each comes once, however many links lead to it.
     *
     * @param to a to-one relation of the link table
     */
    public static <L extends Table<L>, U extends Table<U>> Many<U> hasManyThrough(
            Table<?> owner, String name, Many<L> links, Function<L, U> to) {
        return ToMany.through(owner, name, links, to);
    }
}
