package dev.rowloom.internal.dsl.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.fragment.RawFragment;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.pipeline.DescribedStatement;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.statement.Customization;
import dev.rowloom.statement.DeleteCustomization;
import dev.rowloom.statement.InsertCustomization;
import dev.rowloom.statement.SelectCustomization;
import dev.rowloom.statement.UpdateCustomization;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** A statement while it is being customized. */
public abstract class Customized<C extends Customization<C>> extends DescribedStatement implements Customization<C> {

    Customized(StatementNode statement) {
        super(statement);
    }

    public static Customization<?> of(StatementNode statement) {
        return switch (statement.kind()) {
            case SELECT -> new OfSelect(statement);
            case INSERT -> new OfInsert(statement);
            case UPDATE -> new OfUpdate(statement);
            case DELETE -> new OfDelete(statement);
            case CALL -> new OfCall(statement);
        };
    }

    public static <C extends Customization<?>> StatementClauses apply(C start, UnaryOperator<C> customization) {
        Customized<?> given = Unwrap.own(start, Customized.class, "customization");
        if (customization.apply(start) instanceof Customized<?> result && result.continues(given)) {
            return result.statement().extras();
        }
        throw new QueryDefinitionException("A customizer of \"" + start.name()
                + "\" must return the customization that it was given, or one made from that by its methods.");
    }

    static StatementClauses named(StatementClauses extras, String name) {
        return extras.named(Names.require(name, "name of a query"));
    }

    /** One that was kept from another execution would bring that one's SQL and variables along. */
    @SuppressWarnings("ReferenceEquality")
    private boolean continues(Customized<?> start) {
        StatementNode before = start.statement();
        return statement().withExtras(before.extras()).equals(before)
                && statement().extras().variables() == before.extras().variables();
    }

    abstract C wrap(StatementNode statement);

    final C add(Hook.Point point, RawFragment sql) {
        StatementClauses extras = statement().extras();
        return with(extras.withHooks(Lists.append(extras.hooks(), new Hook(point, Unwrap.part(sql)))));
    }

    private C with(StatementClauses extras) {
        return wrap(statement().withExtras(extras));
    }

    @Override
    public final C beforeQuery(RawFragment sql) {
        return add(Hook.Point.BEFORE_QUERY, sql);
    }

    @Override
    public final C afterQuery(RawFragment sql) {
        return add(Hook.Point.AFTER_QUERY, sql);
    }

    @Override
    public final C queryExecutionName(String name) {
        return with(named(statement().extras(), name));
    }

    @Override
    public final C queryExecutionMetadata(String key, Object value) {
        return with(statement()
                .extras()
                .withMetadata(Objects.requireNonNull(key, "key"), Objects.requireNonNull(value, "value")));
    }

    static final class OfCall extends Customized<OfCall> {

        OfCall(StatementNode statement) {
            super(statement);
        }

        @Override
        OfCall wrap(StatementNode statement) {
            return new OfCall(statement);
        }
    }

    static final class OfSelect extends Customized<SelectCustomization> implements SelectCustomization {

        OfSelect(StatementNode statement) {
            super(statement);
        }

        @Override
        SelectCustomization wrap(StatementNode statement) {
            return new OfSelect(statement);
        }

        @Override
        public SelectCustomization afterSelectKeyword(RawFragment sql) {
            return add(Hook.Point.AFTER_KEYWORD, sql);
        }

        @Override
        public SelectCustomization beforeColumns(RawFragment sql) {
            return add(Hook.Point.BEFORE_COLUMNS, sql);
        }

        @Override
        public SelectCustomization customWindow(RawFragment sql) {
            return add(Hook.Point.WINDOW, sql);
        }

        @Override
        public SelectCustomization beforeOrderByItems(RawFragment sql) {
            return add(Hook.Point.BEFORE_ORDER_ITEMS, sql);
        }

        @Override
        public SelectCustomization afterOrderByItems(RawFragment sql) {
            return add(Hook.Point.AFTER_ORDER_ITEMS, sql);
        }

        @Override
        public SelectCustomization beforeWithQuery(RawFragment sql) {
            return add(Hook.Point.BEFORE_WITH_QUERY, sql);
        }

        @Override
        public SelectCustomization afterWithQuery(RawFragment sql) {
            return add(Hook.Point.AFTER_WITH_QUERY, sql);
        }
    }

    static final class OfInsert extends Customized<InsertCustomization> implements InsertCustomization {

        OfInsert(StatementNode statement) {
            super(statement);
        }

        @Override
        InsertCustomization wrap(StatementNode statement) {
            return new OfInsert(statement);
        }

        @Override
        public InsertCustomization afterInsertKeyword(RawFragment sql) {
            return add(Hook.Point.AFTER_KEYWORD, sql);
        }
    }

    static final class OfUpdate extends Customized<UpdateCustomization> implements UpdateCustomization {

        OfUpdate(StatementNode statement) {
            super(statement);
        }

        @Override
        UpdateCustomization wrap(StatementNode statement) {
            return new OfUpdate(statement);
        }

        @Override
        public UpdateCustomization afterUpdateKeyword(RawFragment sql) {
            return add(Hook.Point.AFTER_KEYWORD, sql);
        }
    }

    static final class OfDelete extends Customized<DeleteCustomization> implements DeleteCustomization {

        OfDelete(StatementNode statement) {
            super(statement);
        }

        @Override
        DeleteCustomization wrap(StatementNode statement) {
            return new OfDelete(statement);
        }

        @Override
        public DeleteCustomization afterDeleteKeyword(RawFragment sql) {
            return add(Hook.Point.AFTER_KEYWORD, sql);
        }
    }
}
