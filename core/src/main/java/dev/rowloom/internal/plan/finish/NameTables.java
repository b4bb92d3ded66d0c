package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Aliases;
import dev.rowloom.internal.plan.support.ReplaceTables;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.text.UniqueNames;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Gives each table a name in SQL that no other table of the statement has, so that no column is captured.
 *
 * <pre>from item where exists (select 1 from item ..)  ->  from item where exists (select 1 from item as item_2 ..)</pre>
 */
final class NameTables extends ReplaceTables {

    private final UniqueNames names;
    private final Map<TableRef, TableRef> named = new HashMap<>();

    NameTables(Engine engine) {
        this.names = new UniqueNames(engine.maxAliasBytes());
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        if (statement instanceof WriteNode write) {
            // Not every engine takes an alias for a written table.
            TableRef target = write.mainTable();
            String stored = Names.lastPart(target.identity().name());
            names.reserve(stored);
            named.put(target, target.renamed(stored));
        }
        List<TableRef> tables = Lists.map(Trees.sources(statement), SourceNode::table);
        Stream.concat(tables.stream().filter(Aliases::isChosenByUser), tables.stream())
                .forEachOrdered(
                        table -> named.computeIfAbsent(table, key -> key.renamed(names.claim(Aliases.natural(key)))));
        return super.statement(statement);
    }

    @Override
    protected TableRef replacementOf(TableRef table) {
        return Objects.requireNonNull(named.get(table));
    }
}
