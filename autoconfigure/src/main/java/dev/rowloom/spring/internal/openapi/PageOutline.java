package dev.rowloom.spring.internal.openapi;

import dev.rowloom.dynamic.Facet;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;

/** Stands in for a search page, whose {@code OptionalLong} springdoc cannot read, until its endpoint is described. */
@Schema(name = PageOutline.NAME)
public record PageOutline(
        List<Object> items, String next, String previous, Long total, Map<String, List<Facet>> facets) {
    static final String NAME = "Search.Page";
}
