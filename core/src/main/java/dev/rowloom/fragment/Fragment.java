package dev.rowloom.fragment;

/**
 * A reusable fragment with any number of arguments. It can be registered on a connection by name, and under Spring a
 * bean of this type is.
 *
 * <p>Only Rowloom implements it.
 */
public interface Fragment {}
