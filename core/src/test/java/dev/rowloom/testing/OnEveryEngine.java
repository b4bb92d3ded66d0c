package dev.rowloom.testing;

import dev.rowloom.dialect.Dialect;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/** Runs a test once on each real engine. It can take a {@link Database}, or just its {@code QueryConnection}. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(EveryEngine.class)
public @interface OnEveryEngine {

    /** The engines, for a feature that only some have. */
    Dialect[] value() default {Dialect.H2, Dialect.SQLITE, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL};
}
