package dev.rowloom.internal.render;

import dev.rowloom.internal.tree.Parameter;
import dev.rowloom.internal.tree.RenderedSql;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** SQL text and its parameters, which grow together so that they cannot drift apart. */
final class SqlBuffer {

    private final StringBuilder text = new StringBuilder();
    private final List<Parameter> parameters = new ArrayList<>();

    SqlBuffer add(String sql) {
        text.append(sql);
        return this;
    }

    void add(String markers, Parameter parameter) {
        text.append(markers);
        parameters.add(parameter);
    }

    <T> void join(List<T> items, String separator, Consumer<T> write) {
        for (int i = 0; i < items.size(); i++) {
            text.append(i == 0 ? "" : separator);
            write.accept(items.get(i));
        }
    }

    void bracketIf(boolean needed, Runnable write) {
        text.append(needed ? "(" : "");
        write.run();
        text.append(needed ? ")" : "");
    }

    RenderedSql finish() {
        return new RenderedSql(text.toString(), List.copyOf(parameters));
    }
}
