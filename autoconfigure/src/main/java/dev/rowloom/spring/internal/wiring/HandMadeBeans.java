package dev.rowloom.spring.internal.wiring;

import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.spring.internal.transaction.SpringConnections;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;

/** Stops the start for a connection bean that was made from a bare data source, and so would have no row filter bean. */
public final class HandMadeBeans implements BeanPostProcessor, PriorityOrdered {

    /** Early, so that no proxy hides the connection. */
    @Override
    public int getOrder() {
        return 0;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof DefaultQueryConnection connection
                && connection.pipeline().connections() != null
                && !(connection.pipeline().connections() instanceof SpringConnections)) {
            throw new IllegalStateException("The bean \"" + name + "\" was made by QueryConnection.of(dataSource) or"
                    + " builder(dataSource), so it would ignore every RowFilter bean, your other beans and the rowloom.*"
                    + " properties. Remove it and inject Rowloom's own, or take a QueryConnection.Builder as the bean"
                    + " method's parameter and call build() on that.");
        }
        return bean;
    }
}
