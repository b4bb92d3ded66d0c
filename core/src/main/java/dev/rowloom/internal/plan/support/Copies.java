package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.TableRef;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives the tables of a query new identities, so that they can join a query which may have the same ones. */
public final class Copies extends ReplaceTables {

    private final Map<TableRef, TableRef> copies = new HashMap<>();

    private Copies(List<TableRef> tables) {
        tables.forEach(table -> copies.put(table, table.copy()));
    }

    public static SelectNode of(SelectNode query) {
        return new Copies(query.rows().tables()).select(query);
    }

    @Override
    protected TableRef replacementOf(TableRef table) {
        return copies.getOrDefault(table, table);
    }
}
