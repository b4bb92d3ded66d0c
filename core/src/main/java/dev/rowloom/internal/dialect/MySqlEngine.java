package dev.rowloom.internal.dialect;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Operator;

/** MySQL. */
final class MySqlEngine extends MySqlFamily {

    MySqlEngine() {
        super(Dialect.MYSQL, "utf8mb4_0900_bin", Trait.CANNOT_READ_WRITTEN_TABLE, Trait.INTEGER_KEYS_ONLY);
    }

    @Override
    public String spell(Operator operator, Kind kind) {
        return operator == Operator.ANY_VALUE ? "any_value({0})" : super.spell(operator, kind);
    }

    @Override
    public String marker(Kind kind, Placement placement) {
        return kind == Kind.JSON ? "cast(? as json)" : super.marker(kind, placement);
    }
}
