package dev.rowloom.resource;

import java.util.List;

/**
 * The targets of a relationship, of which a to-one has one or none.
 *
 * @param more whether a to-many relationship has further targets, past the limit of its include
 */
public record Linkage(List<ResourceId> targets, boolean more) {}
