package dev.rowloom.resource;

import dev.rowloom.Dsl;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.SqlTypes;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.internal.resource.DefaultResources;
import dev.rowloom.spi.model.ResourcesModel;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes a set of resources on one connection. It is immutable and safe to share between threads.
 *
 * <pre>{@code
 * Resources api = Resources.of(db, List.of(resource));
 * ResourceDocument page = api.query("albums", ResourceRequest.NONE.with("sort", "-title"));
 * }</pre>
 *
 * <p>Every argument can be untrusted. A request that is wrong or passes a limit is an {@link InvalidQueryException},
 * whose path is the parameter at fault. A type, id or relationship that does not exist, and a write that is refused, is
 * a {@link ResourceException}. A write is one transaction, and joins the current one if there is one.
 *
 * <p>You may implement it to wrap or proxy resources, and JSON:API then makes each call on the wrapper. Forward {@link
 * #unwrap}, wrap the result of {@link #bind} too, and return the documents as they are. A release may add methods.
 */
public interface Resources {

    /**
     * {@linkplain #bind Bind} it to a request's {@code If-Match} header. An update, a delete, a link or an unlink of an object
     * with a {@linkplain dev.rowloom.table.WriteRule#version(String) version} is then refused as {@code STALE}, unless one of
     * its tags is the object's {@link ResourceDocument#etag}.
     */
    Variable<String, TextExpr> IF_MATCH = Dsl.variable("If-Match", SqlTypes.STRING.optional());

    /**
     * Puts resources together. It does not touch the database. If the connection is a wrapper, each call runs on the
     * connection that it then stands for.
     *
     * @throws QueryDefinitionException if two share a type, a relationship has no target, or a create could never work
     */
    static Resources of(QueryConnection db, Collection<? extends Resource<?>> resources) {
        return DefaultResources.of(db, resources);
    }

    /** Returns the same resources with a value for a variable that their fields and scopes use, such as the viewer. A
     * text that is tested for equality with it must have the same characters, whatever the collation. */
    <V> Resources bind(Variable<V, ?> variable, @Nullable V value);

    /** Reads one page of a resource. */
    ResourceDocument query(String type, ResourceRequest request);

    /** Reads one resource object. The request can have includes and fieldsets. */
    ResourceDocument get(String type, String id, ResourceRequest request);

    /** Reads the targets of a relationship: one page of a to-many, or the one or none of a to-one. */
    ResourceDocument related(String type, String id, String relationship, ResourceRequest request);

    /** Creates a resource object, and returns it as {@link #get} does. */
    ResourceDocument create(String type, ResourceInput input, ResourceRequest request);

    /** Changes the fields that the input has, and returns the object as {@link #get} does. A relationship is replaced. */
    ResourceDocument update(String type, String id, ResourceInput input, ResourceRequest request);

    /** Deletes a resource object. The database's foreign keys decide what becomes of the rows that refer to it. */
    void delete(String type, String id);

    /** Adds targets to a to-many relationship. One that it already has is passed over. */
    void link(String type, String id, String relationship, List<ResourceId> targets);

    /** Removes targets from a to-many relationship, and does not delete them. One that it does not have is passed over. */
    void unlink(String type, String id, String relationship, List<ResourceId> targets);

    /**
     * Returns a view of the resources for a starter. There is one, {@link ResourcesModel}. A wrapper forwards this call.
     *
     * @throws IllegalArgumentException for any other class
     */
    <T> T unwrap(Class<T> view);
}
