package dev.rowloom.internal.write;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.filter.RowConditions;
import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.pipeline.Pipeline;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.RowRule;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the foreign keys by which a write could point at another tenant's row: in relations, and in the catalog. */
final class TenantKeys {
    private final Pipeline pipeline;
    private final Function<TableRef, List<KeyPairs>> declared;

    /** The keys that the classes of the filtered tables declare. They are asked for at the first write. */
    private volatile @Nullable List<KeyPairs> ofFilteredTables;

    TenantKeys(Pipeline pipeline, Function<TableRef, List<KeyPairs>> declared) {
        this.pipeline = pipeline;
        this.declared = declared;
    }

    List<TenantKey> of(WriteNode write) {
        RowRules rules = pipeline.rowRules();
        if (rules.tenants().isEmpty()
                || write.kind() == StatementKind.DELETE
                || write.extras().exemption().rules().containsAll(rules.tenants())) {
            return List.of();
        }
        TableRef table = write.mainTable();
        RowConditions filters = new RowConditions(rules, write);
        List<KeyPairs> pairs = new ArrayList<>();
        for (KeyPairs key : Lists.concat(declared.apply(table), ofFilteredTables())) {
            if (RowRules.mayBeSame(key.foreign().get(0).table(), table, filters)) {
                TableRef parent = key.referenced().get(0).table().plain();
                pairs.add(new KeyPairs(
                        Lists.map(
                                key.foreign(),
                                column -> Objects.requireNonNullElse(table.declared(column.name()), column.of(table))),
                        Column.allOf(key.referenced(), parent)));
            }
        }
        pairs.addAll(pipeline.withFacts(write, facts -> stored(table, facts)));
        List<TenantKey> keys = new ArrayList<>();
        for (KeyPairs pair : pairs) {
            TenantKey key = toTenants(pair, filters);
            if (key != null && keys.stream().noneMatch(key::isLike)) {
                keys.add(key);
            }
        }
        return keys;
    }

    private List<KeyPairs> ofFilteredTables() {
        List<KeyPairs> known = ofFilteredTables;
        if (known == null) {
            known = pipeline.rowRules().all().stream()
                    .flatMap(rule -> declared.apply(rule.table()).stream())
                    .distinct()
                    .toList();
            ofFilteredTables = known;
        }
        return known;
    }

    private List<KeyPairs> stored(TableRef table, SchemaFacts facts) {
        StoredTable entry = facts.of(table);
        if (entry == null) {
            return List.of();
        }
        return Lists.map(entry.foreignKeys(), key -> {
            TableRef parent = TableRef.stored(
                    key.schema().isEmpty() ? RowRules.schemaOf(table) : exact(key.schema()), exact(key.table()));
            for (RowRule.Tenant rule : pipeline.rowRules().tenants()) {
                StoredTable target = rule.isOfEveryTable() ? facts.of(parent) : null;
                if (target != null && target.column(rule.column().name()) != null) {
                    parent.declare(rule.column().of(parent));
                }
            }
            List<Column> foreign = Lists.map(key.columns(), name -> columnOf(table, entry, exact(name)));
            List<Column> referenced = new ArrayList<>();
            for (int i = 0; i < foreign.size(); i++) {
                ValueType type = foreign.get(i).type().stored().withOptional(true);
                referenced.add(new Column(parent, exact(key.targets().get(i)), type, Column.Role.PLAIN, Column.STORED));
            }
            return new KeyPairs(foreign, referenced);
        });
    }

    private static Column columnOf(TableRef table, StoredTable entry, String name) {
        Column own = table.declared(name);
        if (own != null) {
            return own;
        }
        StoredColumn stored = Objects.requireNonNull(entry.column(name));
        ValueType type = ValueType.of(Objects.requireNonNullElse(stored.kind(), Kind.STRING));
        Column.Role role = stored.fill() == StoredColumn.Fill.DEFAULT ? Column.Role.DEFAULTED : Column.Role.PLAIN;
        return new Column(table, name, type.withOptional(true), role, Column.STORED);
    }

    private static @Nullable TenantKey toTenants(KeyPairs pair, RowConditions filters) {
        List<RowRule> ofParent = filters.applying(pair.referenced().get(0).table());
        List<RowRule> others = ofParent.stream()
                .filter(rule -> rule instanceof RowRule.Where where
                        && !filters.rules().readsTenant(where.condition().get()))
                .toList();
        if (others.size() == ofParent.size()) {
            return null;
        }
        List<RowRule> own = filters.applying(pair.foreign().get(0).table());
        List<Column> foreign = new ArrayList<>();
        List<Column> referenced = new ArrayList<>();
        for (int i = 0; i < pair.foreign().size(); i++) {
            if (!isTenant(pair.foreign().get(i), own)
                    || !isTenant(pair.referenced().get(i), ofParent)) {
                foreign.add(pair.foreign().get(i));
                referenced.add(pair.referenced().get(i));
            }
        }
        return foreign.isEmpty() ? null : new TenantKey(foreign, referenced, others);
    }

    private static boolean isTenant(Column column, List<RowRule> rules) {
        return rules.stream()
                .anyMatch(rule -> rule instanceof RowRule.Tenant tenant && tenant.isNamedAs(column.name()));
    }

    private static String exact(String storedName) {
        return '"' + storedName.replace("\"", "\"\"") + '"';
    }
}
