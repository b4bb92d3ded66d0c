// Rowloom generated Shelf, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;

/** The table shelf. */
public final class Shelf extends Table<Shelf> {
    public final NumberExpr<Integer> room = primaryKey("room", INT);
    public final NumberExpr<Integer> place = primaryKey("place", INT);
    public final TextExpr tag = column("tag", STRING.optional());

    Shelf() {
        super("shelf", Shelf::new);
    }

    public Many<Handover> handovers() {
        return hasMany("handovers", Handover::new, handover -> handover.room.eq(room).and(handover.place.eq(place)));
    }
}
