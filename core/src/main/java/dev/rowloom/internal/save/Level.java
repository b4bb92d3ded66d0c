package dev.rowloom.internal.save;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.rule.TableRules;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.write.TableRows;
import dev.rowloom.internal.write.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of one table at one place in an aggregate. {@link Levels} fills it, and then it does not change. */
final class Level {

    final TableRef table;

    /** The dotted path of its objects, in JSON's names. */
    final String path;

    /** From this table to that of the level above. The root has none, and nor have the targets of links. */
    final @Nullable KeyPairs toParent;

    final List<Column> foreign;
    final TableRules rules;
    final @Nullable Column version;

    /** The current tenant, for each column that holds it. */
    final Map<Column, Node> tenant;

    /** Each level below whose rows go with a removed row, whether or not its list is writable. */
    final List<Level> below = new ArrayList<>();

    /** Tables below whose rows go with a removed row and need not be read, such as links. */
    final List<Level> dependents = new ArrayList<>();

    final List<Part.Children> lists = new ArrayList<>();
    final List<Part.Links> links = new ArrayList<>();

    /** The foreign keys that the projection reads anything through. */
    final Set<KeyPairs> pointers = new LinkedHashSet<>();

    /** The columns that are read of each stored row. */
    final Set<Column> columns = new LinkedHashSet<>();

    /** The path of the field for each column, from an object of this level. */
    final Map<Column, String> fields = new HashMap<>();

    private final String relation;

    Part element = Part.Nothing.INSTANCE;

    /** What names a row: its primary key, or nothing for the one child of a parent. */
    List<Column> key;

    Level(TableRef table, String path, @Nullable KeyPairs toParent, TableRules rules, Map<Column, Node> tenant) {
        this.table = table;
        this.path = path;
        this.toParent = toParent;
        this.foreign = toParent == null ? List.of() : toParent.foreign();
        this.rules = rules;
        this.version = rules.version();
        this.tenant = tenant;
        this.key = table.primaryKey();
        this.relation = table.qualifiedName()
                + Lists.map(foreign, Column::name)
                + Lists.map(referenced(), column -> column.table().qualifiedName() + "." + column.name());
        columns.addAll(key);
        if (version != null) {
            columns.add(version);
        }
    }

    /** Returns the columns of the parent's table that its rows refer to. */
    List<Column> referenced() {
        return toParent == null ? List.of() : toParent.referenced();
    }

    /** Returns what is equal for two levels of one relation, between which a row can move. */
    String relation() {
        return relation;
    }

    /** Returns this level and all below, each after its parent. */
    Stream<Level> all() {
        return Stream.concat(Stream.of(this), below.stream().flatMap(Level::all));
    }

    TableRows rows(Writer writer, StatementClauses extras) {
        return new TableRows(writer, named(extras), table, table.primaryKey(), toParent, foreign);
    }

    StatementClauses named(StatementClauses extras) {
        return path.isEmpty() ? extras : extras.named(extras.name() + "." + path);
    }

    static String join(String path, String name) {
        return path.isEmpty() || name.isEmpty() ? path + name : path + "." + name;
    }
}
