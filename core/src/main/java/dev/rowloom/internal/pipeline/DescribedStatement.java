package dev.rowloom.internal.pipeline;

import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.statement.StatementInfo;
import dev.rowloom.statement.StatementKind;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What customizers and listeners are told about a statement. */
public abstract class DescribedStatement implements StatementInfo {

    private final StatementNode statement;

    protected DescribedStatement(StatementNode statement) {
        this.statement = statement;
    }

    public final StatementNode statement() {
        return statement;
    }

    @Override
    public final StatementKind kind() {
        return statement.kind();
    }

    @Override
    public final String name() {
        return statement.name();
    }

    @Override
    public final List<String> tables() {
        return Stream.concat(Stream.of(statement.mainTable()), Shape.withTables(statement).tables().stream())
                .filter(table -> table.identity().origin() == TableRef.Origin.STORED)
                .map(TableRef::qualifiedName)
                .distinct()
                .toList();
    }

    @Override
    public final Map<String, Object> metadata() {
        return statement.extras().metadata();
    }
}
