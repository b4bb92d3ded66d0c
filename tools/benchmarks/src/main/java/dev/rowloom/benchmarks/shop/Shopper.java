package dev.rowloom.benchmarks.shop;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** One library, which writes each call in the way that its manual suggests, with no thought for the plan. */
interface Shopper {

    /** When the order that one call looks for was shipped. */
    LocalDateTime SHIPPED = LocalDateTime.of(2020, 1, 1, 0, 32);

    /** Returns the values, in any nesting of lists, arrays and maps. */
    Object run(Call call) throws Exception;

    static List<String> flat(Object result) {
        Collection<?> parts = result instanceof Map<?, ?> map
                ? map.values()
                : result instanceof Object[] row ? List.of(row) : result instanceof Collection<?> list ? list : null;
        if (parts == null) {
            return List.of(result.toString());
        }
        List<String> values = new ArrayList<>();
        parts.forEach(part -> values.addAll(flat(part)));
        return values;
    }
}
