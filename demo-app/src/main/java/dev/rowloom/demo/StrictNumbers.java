package dev.rowloom.demo;

import java.beans.PropertyEditorSupport;
import java.util.List;
import org.springframework.web.bind.WebDataBinder;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.InitBinder;

/** Spring would read "0x2" as 2 and "1 2" as 12. This makes them a 400, like any other malformed number. */
@ControllerAdvice
class StrictNumbers {

    @InitBinder
    void bind(WebDataBinder binder) {
        for (Class<?> type : List.of(int.class, Integer.class)) {
            binder.registerCustomEditor(type, new PropertyEditorSupport() {
                @Override
                public void setAsText(String text) {
                    setValue(text.isEmpty() ? null : Integer.valueOf(text));
                }
            });
        }
    }
}
