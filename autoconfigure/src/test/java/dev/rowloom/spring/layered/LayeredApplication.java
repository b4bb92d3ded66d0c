package dev.rowloom.spring.layered;

import static dev.rowloom.expr.SqlTypes.INT;

import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Table;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** An application whose configuration classes get their beans from elsewhere. */
@SpringBootApplication
class LayeredApplication {

    static final class Shop extends Table<Shop> {
        final NumberExpr<Integer> id = primaryKey("id", INT);

        Shop() {
            super("shop", Shop::new);
        }
    }

    static final Shop SHOP = new Shop();

    /** Apart from the application's class, whose members Spring registers with no scan. */
    static final class Layers {

        private static RowFilter hiding(int id) {
            return RowFilter.where(SHOP, shop -> shop.id.ne(id));
        }

        abstract static class Base {
            @Bean
            RowFilter inherited() {
                return hiding(1);
            }
        }

        @Configuration(proxyBeanMethods = false)
        static class Inheriting extends Base {}

        interface Defaults {
            @Bean
            default RowFilter byDefault() {
                return hiding(2);
            }
        }

        @Configuration(proxyBeanMethods = false)
        static class Implementing implements Defaults {}

        static class Shared {
            @Bean
            RowFilter imported() {
                return hiding(3);
            }
        }

        @Retention(RetentionPolicy.RUNTIME)
        @Import(Shared.class)
        @interface EnableShared {}

        @Configuration(proxyBeanMethods = false)
        @EnableShared
        static class Importing {}

        @Configuration(proxyBeanMethods = false)
        static class Json {
            @Bean
            SimpleModule money() {
                return new SimpleModule("money");
            }
        }

        @Configuration(proxyBeanMethods = false)
        static class Unrelated {
            @Bean
            String greeting() {
                return "hello";
            }
        }
    }
}
