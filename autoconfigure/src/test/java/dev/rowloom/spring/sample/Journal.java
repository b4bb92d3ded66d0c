package dev.rowloom.spring.sample;

import dev.rowloom.execution.QueryExecution;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.execution.QueryOutcome;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.stereotype.Component;

@Component
class Journal implements QueryListener {
    final List<String> statements = new ArrayList<>();

    @Override
    public Consumer<QueryOutcome> started(QueryExecution execution) {
        return outcome -> statements.add(execution.sql().text());
    }
}
