package dev.rowloom.spi.model;

import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.Resources;
import java.util.List;

/**
 * What a starter can ask of a set of resources. {@link Resources#unwrap} gives it, also through a proxy. Only Rowloom
 * implements it.
 */
public interface ResourcesModel {

    /** Returns the resources, in the order in which they were given. */
    List<ResourceModel> all();

    /**
     * Returns the resource of a type.
     *
     * @throws ResourceException if there is none
     */
    ResourceModel get(String type);

    /** Returns the limits on requests. */
    RequestLimits limits();
}
