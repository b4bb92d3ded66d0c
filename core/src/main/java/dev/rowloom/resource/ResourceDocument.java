package dev.rowloom.resource;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What a read gives. No resource object is in it twice.
 *
 * <p>Only Rowloom implements it.
 */
public interface ResourceDocument {

    /** Returns the objects that were asked for, in order. */
    List<ResourceObject> data();

    /** Returns the other objects that the request's includes reach. */
    List<ResourceObject> included();

    /** Returns the request for the following page, if there is one. */
    Optional<ResourceRequest> next();

    /** Returns the request for the page before, if there is one. After a cursor it may lead to an empty page. */
    Optional<ResourceRequest> previous();

    /** Returns the number of objects on all pages, which is counted only for {@code page[number]}. */
    OptionalLong total();

    /** Returns the entity tag, with its quotes, of the one object that was read or written by its id, if that has a version. */
    Optional<String> etag();
}
