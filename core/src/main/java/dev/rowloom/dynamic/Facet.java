package dev.rowloom.dynamic;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;

/**
 * One value of a field, and how many results of a search have it.
 *
 * @param value of the field's Java type, or what Jackson writes of that if the field has a format or a serializer
 * @param count the results that have the value, each counted once
 */
@JsonView(Object.class)
public record Facet(
        @JsonProperty("value") @JsonInclude Object value,
        @JsonProperty("count") long count) {}
