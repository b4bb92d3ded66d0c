// Rowloom generated Handover, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.INT;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.table.Table;

/** The table handover. */
public final class Handover extends Table<Handover> {
    public final NumberExpr<Integer> giverId = column("giver_id", INT);
    public final NumberExpr<Integer> takerId = column("taker_id", INT.optional());
    public final NumberExpr<Integer> room = column("room", INT);
    public final NumberExpr<Integer> place = column("place", INT);

    Handover() {
        super("handover", Handover::new);
    }

    public Employee giver() {
        return belongsTo("giver", Employee::new, employee -> employee.employeeId.eq(giverId));
    }

    public Shelf shelf() {
        return belongsTo("shelf", Shelf::new, shelf -> shelf.room.eq(room).and(shelf.place.eq(place)));
    }

    public Employee taker() {
        return belongsTo("taker", Employee::new, employee -> employee.employeeId.eq(takerId));
    }
}
