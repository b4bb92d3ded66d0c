package dev.rowloom.spring.layered;

import static dev.rowloom.spring.layered.LayeredApplication.SHOP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.spring.test.RowloomTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;

@RowloomTest(properties = {"spring.flyway.locations=classpath:flyway", "spring.liquibase.enabled=false"})
class SliceFilterTest {

    @Test
    void inheritedAndImportedFiltersApply(@Autowired QueryConnection db) {
        List.of(1, 2, 3, 4).forEach(id -> db.insertInto(SHOP).set(SHOP.id, id).executeInsert());
        assertThat(db.selectFrom(SHOP).select(SHOP.id).executeSelectMany()).containsExactly(4);
    }

    @Test
    void whatShapesJacksonIsKeptAndTheRestIsNot(@Autowired ApplicationContext context) {
        assertThat(context.getBeanDefinitionNames()).contains("money").doesNotContain("greeting");
    }
}
