package dev.rowloom.spring.internal.wiring;

import dev.rowloom.QueryConnection;
import dev.rowloom.spi.ConnectionProvider;
import dev.rowloom.spi.model.ConnectionModel;
import dev.rowloom.spring.internal.transaction.SpringConnections;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;

/** Stops the start for a connection bean that was made from a bare data source, and so would have no row filter bean. */
public final class HandMadeBeans implements BeanPostProcessor, PriorityOrdered {

    /** Early, so that the application's aspects do not run. */
    @Override
    public int getOrder() {
        return 0;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof QueryConnection connection && !(bean instanceof ScopedObject) && isHandMade(connection)) {
            throw new IllegalStateException("The bean \"" + name + "\" was made by QueryConnection.of(dataSource) or"
                    + " builder(dataSource), so it would ignore every RowFilter bean, your other beans and the rowloom.*"
                    + " properties. Remove it and inject Rowloom's own, or take a QueryConnection.Builder as the bean"
                    + " method's parameter and call build() on that.");
        }
        return bean;
    }

    private static boolean isHandMade(QueryConnection connection) {
        try {
            ConnectionProvider provider =
                    connection.unwrap(ConnectionModel.class).provider();
            return provider != null && !(provider instanceof SpringConnections);
        } catch (RuntimeException noTarget) {
            return false; // a mock, or a router that has no target until a request chooses one
        }
    }
}
