package dev.rowloom.spring.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.OverrideAutoConfiguration;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.transaction.annotation.Transactional;

/**
 * Starts only what queries need: the data source, migrations, transactions, JSON and the {@code QueryConnection}. Each
 * test runs in a transaction that is rolled back.
 *
 * <p>Of the application's components it keeps those that Rowloom takes, such as customizers, those that shape
 * Jackson's mapper, and the configuration classes that declare, inherit or import one of these, a data source or a
 * connection. Add any other with {@code @Import}. The data source is never
 * replaced: it is the configured one, that of a {@code @ServiceConnection}, or an embedded one if there is no URL.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@BootstrapWith(SliceBootstrapper.class)
@ExtendWith(SpringExtension.class)
@OverrideAutoConfiguration(enabled = false)
@ImportAutoConfiguration
@Transactional
public @interface RowloomTest {

    /** Returns properties for this test, each as {@code key=value}. */
    String[] properties() default {};
}
