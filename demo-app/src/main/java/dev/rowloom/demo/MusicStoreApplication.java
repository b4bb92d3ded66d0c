package dev.rowloom.demo;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** The demo. With no settings it runs on an embedded database with a small catalogue. */
@SpringBootApplication(proxyBeanMethods = false)
public final class MusicStoreApplication {

    private MusicStoreApplication() {}

    /** Starts the store. */
    public static void main(String[] args) {
        SpringApplication.run(MusicStoreApplication.class, args);
    }
}
