package dev.rowloom.internal.resource.read;

import dev.rowloom.resource.Linkage;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceObject;
import dev.rowloom.resource.ResourceRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What a read gave, with what JSON:API needs to write it.
 *
 * @param page null unless the data is a list
 */
public record ResultDocument(
        List<ResourceObject> data,
        List<ResourceObject> included,
        Fieldsets fields,
        @Nullable Page page,
        Optional<String> etag)
        implements ResourceDocument {

    ResultDocument tagged(String tag) {
        return new ResultDocument(data, included, fields, page, Optional.of(tag));
    }

    /** Where a page stands among the others. */
    public record Page(
            PageChoice choice,
            Optional<ResourceRequest> next,
            Optional<ResourceRequest> previous,
            OptionalLong total) {}

    record Shown(ResourceId id, Map<String, @Nullable Object> attributes, Map<String, Linkage> relationships)
            implements ResourceObject {}

    @Override
    public Optional<ResourceRequest> next() {
        return page == null ? Optional.empty() : page.next;
    }

    @Override
    public Optional<ResourceRequest> previous() {
        return page == null ? Optional.empty() : page.previous;
    }

    @Override
    public OptionalLong total() {
        return page == null ? OptionalLong.empty() : page.total;
    }
}
