package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.text.UniqueNames;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.TableRef;
import java.util.List;

/** The names that tables and outputs get in SQL. */
public final class Aliases {

    private Aliases() {}

    public static String natural(TableRef table) {
        TableRef.Identity identity = table.identity();
        Relation relation = identity.relation();
        if (identity.alias() != null) {
            return identity.alias();
        }
        if (relation != null) {
            return Names.unquoted(natural(relation.owner())) + "_" + relation.name();
        }
        return identity.origin() == TableRef.Origin.STORED ? Names.lastPart(identity.name()) : identity.name();
    }

    public static boolean isChosenByUser(TableRef table) {
        return !table.isFresh() && (table.relation() == null || table.identity().alias() != null);
    }

    /** Returns the aliases that are still free for outputs which a later step adds. */
    public static UniqueNames beside(List<Output> outputs, Engine engine) {
        UniqueNames aliases = new UniqueNames(engine.maxAliasBytes());
        outputs.forEach(output -> aliases.reserve(output.alias()));
        return aliases;
    }
}
