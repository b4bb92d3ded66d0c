package dev.rowloom.internal.dialect;

import dev.rowloom.dialect.Dialect;

/** MariaDB. */
final class MariaDbEngine extends MySqlFamily {

    MariaDbEngine() {
        super(Dialect.MARIADB, "utf8mb4_nopad_bin", Trait.NO_CORRELATED_DERIVED_TABLES, Trait.INSERT_RETURNING);
    }
}
