package dev.rowloom.spring.internal.config;

import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/** Refuses a point in a whole-number property of Rowloom's. YAML reads 10.000 as a fraction, which Spring cuts to 10. */
public final class WholeNumbers extends AbstractBindHandler {

    private static final ConfigurationPropertyName OURS = ConfigurationPropertyName.of("rowloom");

    public WholeNumbers(BindHandler parent) {
        super(parent);
    }

    @Override
    public Object onSuccess(ConfigurationPropertyName name, Bindable<?> target, BindContext context, Object result) {
        ConfigurationProperty given = context.getConfigurationProperty();
        if (result instanceof Integer
                && OURS.isAncestorOf(name)
                && given != null
                && given.getValue() instanceof Double) {
            throw new IllegalArgumentException(name + " must be a whole number, in digits with no point.");
        }
        return super.onSuccess(name, target, context, result);
    }
}
