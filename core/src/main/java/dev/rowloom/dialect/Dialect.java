package dev.rowloom.dialect;

/** A database engine. */
public enum Dialect {
    /** PostgreSQL. */
    POSTGRESQL,
    /** MySQL. */
    MYSQL,
    /** MariaDB, through its own driver or MySQL's. */
    MARIADB,
    /** SQLite, through the Xerial driver. */
    SQLITE,
    /** H2. */
    H2,
    /** Oracle. Its SQL is rendered, not run, by Rowloom's tests. */
    ORACLE,
    /** SQL Server. Its SQL is rendered, not run, by Rowloom's tests. */
    SQL_SERVER
}
