package dev.rowloom.spring.sample;

import dev.rowloom.spring.test.RowloomTest;
import org.junit.jupiter.api.Nested;
import org.springframework.boot.autoconfigure.jdbc.JdbcConnectionDetails;
import org.springframework.boot.test.autoconfigure.jdbc.JdbcTest;
import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;
import org.springframework.context.annotation.Import;

/** With the annotations of Spring Boot 3.5. */
class BootSlicesTest {

    @Nested
    @JdbcTest
    class Jdbc extends BootSlices.Any {}

    @Nested
    @DataJpaTest
    class DataJpa extends BootSlices.WithJpa {}

    static final class Details extends BootSlices.Service implements JdbcConnectionDetails {}

    @Nested
    @RowloomTest
    @Import(Details.class)
    class Service extends BootSlices.WithConnectionDetails {}
}
