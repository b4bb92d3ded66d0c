package dev.rowloom.spring.sample;

import dev.rowloom.spring.test.RowloomTest;
import org.junit.jupiter.api.Nested;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.boot.jdbc.test.autoconfigure.JdbcTest;
import org.springframework.context.annotation.Import;

/** With the annotations of Spring Boot 4. */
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
