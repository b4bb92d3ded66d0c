package dev.rowloom.spring.sample;

import static dev.rowloom.Dsl.rawFragment;

import dev.rowloom.statement.QueryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class Signing {
    @Bean
    QueryCustomizer signature() {
        return query -> query.beforeQuery(rawFragment("/* store */"));
    }
}
