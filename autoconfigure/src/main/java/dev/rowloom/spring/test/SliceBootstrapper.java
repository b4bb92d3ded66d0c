package dev.rowloom.spring.test;

import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.test.context.SpringBootTestContextBootstrapper;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;

/** Starts a {@link RowloomTest}. Spring Boot's own support for slices is in other packages in 3.5 and in 4. */
final class SliceBootstrapper extends SpringBootTestContextBootstrapper {

    /** A record, so that equal slices share a cached context. */
    private record Filtering() implements ContextCustomizer {
        @Override
        public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration test) {
            context.getBeanFactory().registerSingleton(SliceFilter.class.getName(), new SliceFilter());
        }
    }

    @Override
    protected String[] getProperties(Class<?> testClass) {
        RowloomTest slice = TestContextAnnotationUtils.findMergedAnnotation(testClass, RowloomTest.class);
        return slice == null ? new String[0] : slice.properties();
    }

    @Override
    protected List<ContextCustomizerFactory> getContextCustomizerFactories() {
        List<ContextCustomizerFactory> factories = new ArrayList<>(super.getContextCustomizerFactories());
        factories.add((testClass, attributes) -> new Filtering());
        return factories;
    }
}
