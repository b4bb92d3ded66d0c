package dev.rowloom.spring;

import java.util.HashMap;
import java.util.Map;
import org.springframework.beans.factory.BeanFactory;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;

/** Asks Jackson 3 what it writes of a class. */
final class Jackson3Properties extends JsonObjectFormatVisitor.Base {

    private final Map<String, String> names;

    private Jackson3Properties(SerializationContext context, Map<String, String> names) {
        super(context);
        this.names = names;
    }

    static Map<String, String> of(Class<?> type, BeanFactory beans) {
        Map<String, String> names = new HashMap<>();
        beans.getBean(JsonMapper.class).acceptJsonFormatVisitor(type, new JsonFormatVisitorWrapper.Base() {
            @Override
            public JsonObjectFormatVisitor expectObjectFormat(JavaType object) {
                return new Jackson3Properties(getContext(), names);
            }
        });
        return names;
    }

    @Override
    public void property(BeanProperty property) {
        if (property.getMember() != null) {
            names.put(property.getMember().getName(), property.getName());
        }
    }

    @Override
    public void optionalProperty(BeanProperty property) {
        property(property);
    }
}
