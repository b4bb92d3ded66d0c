package dev.rowloom.spring.internal.wiring;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionProxy;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;

/**
 * Spring's router chooses a server once for each connection. JPA's open-in-view keeps one connection for all
 * transactions of a request, so this one chooses again whenever the read-only flag changes between two of them.
 */
final class ReplicaRouter extends LazyConnectionDataSourceProxy {
    private static final Set<String> SETTINGS =
            Set.of("setAutoCommit", "setTransactionIsolation", "setCatalog", "setSchema", "setHoldability");

    ReplicaRouter(DataSource primary, DataSource replica) {
        super(primary);
        setReadOnlyDataSource(replica);
    }

    @Override
    public Connection getConnection() throws SQLException {
        return (Connection) Proxy.newProxyInstance(
                ConnectionProxy.class.getClassLoader(), new Class<?>[] {ConnectionProxy.class}, new Route());
    }

    private final class Route implements InvocationHandler {
        private final Map<Method, Object> settings = new LinkedHashMap<>();
        private Connection lazy = ReplicaRouter.super.getConnection();
        private boolean readOnly;
        private boolean uncommitted;

        Route() throws SQLException {}

        @Override
        @SuppressWarnings("ReferenceEquality") // a connection is its instance
        public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
            String name = method.getName();
            Object first = arguments == null ? null : arguments[0];
            if (name.equals("equals")) {
                return proxy == first;
            }
            if (name.equals("hashCode")) {
                return System.identityHashCode(proxy);
            }
            if (name.equals("setReadOnly")) {
                route(Boolean.TRUE.equals(first));
            }
            Object result = call(method, arguments);
            if (SETTINGS.contains(name) && first != null) {
                settings.put(method, first);
            }
            follow(name, arguments == null, result);
            return result;
        }

        private void follow(String method, boolean hasNoArgument, @Nullable Object result) throws SQLException {
            if (result instanceof Statement) {
                uncommitted = !lazy.getAutoCommit();
            } else if (method.equals("commit") || (method.equals("rollback") && hasNoArgument)) {
                uncommitted = false;
            } else if (method.equals("setAutoCommit")) {
                uncommitted &= !lazy.getAutoCommit();
            }
        }

        /** In the middle of a transaction the flag only goes to the driver, since a move would lose its work. */
        private void route(boolean toReplica) throws Throwable {
            if (toReplica == readOnly || uncommitted || lazy.isClosed()) {
                return;
            }
            lazy.close();
            lazy = ReplicaRouter.super.getConnection();
            readOnly = toReplica;
            for (Map.Entry<Method, Object> setting : settings.entrySet()) {
                call(setting.getKey(), new Object[] {setting.getValue()});
            }
        }

        private @Nullable Object call(Method method, Object @Nullable [] arguments) throws Throwable {
            try {
                return method.invoke(lazy, arguments);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
        }
    }
}
