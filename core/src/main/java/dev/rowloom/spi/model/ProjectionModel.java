package dev.rowloom.spi.model;

import java.util.List;

/**
 * What a search can ask of one projection.
 *
 * @param type the class of its objects, which is {@code Map} if it has none
 * @param fields those that a request can name, in their order
 * @param rules the keys that it adds to the filter language
 * @param searchable whether a request can have free text
 */
public record ProjectionModel(
        Class<?> type, List<ProjectionField> fields, List<ValueModel.Operator> rules, boolean searchable) {}
