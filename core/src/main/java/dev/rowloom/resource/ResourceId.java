package dev.rowloom.resource;

/** Names one resource object. An id is always text, in the one form that reads give it. */
public record ResourceId(String type, String id) {}
