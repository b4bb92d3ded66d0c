package dev.rowloom.spring.internal.wiring;

import dev.rowloom.QueryConnection;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.annotation.Order;

/** Explains a connection that cannot be injected by what is wrong with the data sources. */
@Order(0) // before Spring Boot's analyzers, which would tell the user to define the bean
final class ConnectionFailureAnalyzer extends AbstractFailureAnalyzer<NoSuchBeanDefinitionException> {

    private final ListableBeanFactory beans;

    ConnectionFailureAnalyzer(BeanFactory beans) {
        this.beans = (ListableBeanFactory) beans;
    }

    @Override
    protected @Nullable FailureAnalysis analyze(Throwable failure, NoSuchBeanDefinitionException cause) {
        Class<?> wanted = cause.getBeanType();
        if ((wanted != QueryConnection.class && wanted != QueryConnection.Builder.class)
                || !beans.containsBean(ConnectionBuilders.BEAN)) {
            return null;
        }
        List<String> dataSources = List.of(beans.getBeanNamesForType(DataSource.class, true, false));
        if (dataSources.isEmpty()) {
            return new FailureAnalysis(
                    "A QueryConnection is needed, but the application has no DataSource for Rowloom to make one from.",
                    "Add your JDBC driver and set spring.datasource.url, or declare a DataSource bean. Check that"
                            + " DataSourceAutoConfiguration is not excluded. Spring Boot also makes no DataSource if"
                            + " there is an R2DBC ConnectionFactory.",
                    cause);
        }
        String present = " The data sources are " + dataSources + ", and the beans of that type are "
                + List.of(beans.getBeanNamesForType(wanted, true, false)) + ".";
        return cause instanceof NoUniqueBeanDefinitionException
                ? new FailureAnalysis(
                        "One " + wanted.getName() + " is needed, but none is primary." + present,
                        "Mark one DataSource as @Primary, or choose a bean with @Qualifier and its name.",
                        cause)
                : new FailureAnalysis(
                        cause.getMessage() + "." + present,
                        "Give @Qualifier one of those names. A data source that another one's bean method takes as a"
                                + " parameter has no connection unless you set rowloom.datasources.<name>.enabled=true.",
                        cause);
    }
}
