// Rowloom generated Biography, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.table.Table;
import java.time.LocalDate;

/** The table biography. */
public final class Biography extends Table<Biography> {
    public final NumberExpr<Integer> artistId = primaryKey("artist_id", INT);
    public final TimeExpr<LocalDate> born = column("born", LOCAL_DATE.optional());

    Biography() {
        super("biography", Biography::new);
    }

    public Artist artist() {
        return belongsTo("artist", Artist::new, artist -> artist.artistId.eq(artistId));
    }
}
