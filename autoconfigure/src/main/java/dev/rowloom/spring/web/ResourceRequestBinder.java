package dev.rowloom.spring.web;

import dev.rowloom.resource.Resources;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Gives the variables of resources their values for one JSON:API request. Beans of this type apply in their order.
 *
 * <p>You may implement it.
 */
@FunctionalInterface
public interface ResourceRequestBinder {

    /** Returns what the request is to use, as in {@code resources.bind(VIEWER, request.getRemoteUser())}. */
    Resources bind(Resources resources, HttpServletRequest request);
}
