package dev.rowloom.spring.internal.config;

import dev.rowloom.QueryConnection;
import javax.sql.DataSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * One data source bean, and the names that follow from its own. For {@code salesEuDataSource} and for {@code salesEu}
 * they are {@code salesEuQueryConnection} and {@code rowloom.datasources.sales-eu}.
 *
 * @param primary whether an injection with no qualifier gets this data source
 * @param only whether no other data source has a connection
 * @param main whether it is the database that {@code rowloom.dialect} and its kin describe
 */
public record Database(String dataSourceName, boolean primary, boolean only, boolean main) {

    static final ConfigurationPropertyName SEVERAL = ConfigurationPropertyName.of("rowloom.datasources");

    private static final String DEFAULT = "dataSource";

    public String connectionName() {
        return dataSourceName.equals(DEFAULT) ? "queryConnection" : stem() + "QueryConnection";
    }

    public String builderName() {
        return connectionName() + "Builder";
    }

    /** Returns the start of the properties that are for this data source alone. */
    public ConfigurationPropertyName prefix() {
        String dashed = stem().replaceAll("(?<=[a-z\\d])(?=[A-Z])|[^a-zA-Z\\d]+", "-");
        return SEVERAL.append(ConfigurationPropertyName.adapt(dashed, '.').toString());
    }

    public DataSource dataSource(BeanFactory beans) {
        return beans.getBean(dataSourceName, DataSource.class);
    }

    /** Returns Rowloom's bean, or the application's that took its place. */
    public QueryConnection connection(BeanFactory beans) {
        return beans.containsBean(connectionName())
                ? beans.getBean(connectionName(), QueryConnection.class)
                : beans.getBean(QueryConnection.class);
    }

    private String stem() {
        return dataSourceName.equals(DEFAULT) ? "default" : dataSourceName.replaceFirst("(?<=.)Data[Ss]ource$", "");
    }
}
