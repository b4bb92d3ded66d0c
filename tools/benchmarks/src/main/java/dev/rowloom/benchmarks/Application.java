package dev.rowloom.benchmarks;

import java.util.Map;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** The least Spring Boot application with a data source, transactions and metrics. */
@EnableAutoConfiguration
final class Application {

    private Application() {}

    static ConfigurableApplicationContext start(DataSource dataSource, boolean withRowloom) {
        String excluded = ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> !withRowloom && name.startsWith("dev.rowloom."))
                .collect(Collectors.joining(","));
        return new SpringApplicationBuilder(Application.class)
                .bannerMode(Banner.Mode.OFF)
                .properties(Map.of("spring.autoconfigure.exclude", excluded, "logging.level.root", "warn"))
                .initializers(context -> ((GenericApplicationContext) context)
                        .registerBean("dataSource", DataSource.class, () -> dataSource))
                .run();
    }
}
