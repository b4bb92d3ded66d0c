package dev.rowloom.spring.sample;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class Mailing {
    @Bean
    StoreApplication.Mailer mailer() {
        return new StoreApplication.Mailer();
    }

    @Bean
    int retries() {
        return 3;
    }
}
