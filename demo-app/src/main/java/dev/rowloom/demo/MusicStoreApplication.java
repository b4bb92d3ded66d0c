package dev.rowloom.demo;

import io.swagger.v3.oas.annotations.OpenAPIDefinition;
import io.swagger.v3.oas.annotations.info.Info;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** The demo. With no settings it runs on an embedded database with a small catalogue. */
@OpenAPIDefinition(
        info =
                @Info(
                        title = "Rowloom music store",
                        version = "0.1",
                        description = "The searches and JSON:API resources of the Rowloom demo."))
@SpringBootApplication(proxyBeanMethods = false)
public final class MusicStoreApplication {

    private MusicStoreApplication() {}

    /** Starts the store. */
    public static void main(String[] args) {
        SpringApplication.run(MusicStoreApplication.class, args);
    }
}
