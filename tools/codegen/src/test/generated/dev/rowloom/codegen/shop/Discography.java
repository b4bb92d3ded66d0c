// Rowloom generated Discography, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Table;

/** The view discography. */
public final class Discography extends Table<Discography> {
    public final TextExpr name = column("name", STRING.optional());
    public final TextExpr title = column("title", STRING.optional());

    Discography() {
        super("discography", Discography::new);
    }
}
