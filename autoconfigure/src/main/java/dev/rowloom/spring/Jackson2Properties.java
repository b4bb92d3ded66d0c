package dev.rowloom.spring;

import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import dev.rowloom.QueryDefinitionException;
import java.util.HashMap;
import java.util.Map;
import org.springframework.beans.factory.BeanFactory;

/** Asks Jackson 2 what it writes of a class. */
final class Jackson2Properties extends JsonObjectFormatVisitor.Base {

    private final Map<String, String> names = new HashMap<>();

    static Map<String, String> of(Class<?> type, BeanFactory beans) {
        Jackson2Properties properties = new Jackson2Properties();
        try {
            beans.getBean(ObjectMapper.class).acceptJsonFormatVisitor(type, new JsonFormatVisitorWrapper.Base() {
                @Override
                public JsonObjectFormatVisitor expectObjectFormat(JavaType object) {
                    properties.setProvider(getProvider());
                    return properties;
                }
            });
        } catch (JsonMappingException e) {
            throw new QueryDefinitionException(
                    "Jackson cannot write " + type.getName()
                            + ", so its fields have no names for requests. See the cause.",
                    e);
        }
        return properties.names;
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
