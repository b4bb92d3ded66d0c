package dev.rowloom.internal.resource.read;

import dev.rowloom.resource.ResourceId;
import java.util.AbstractList;
import java.util.List;

/** The included targets of a relationship that has more. A write knows by this class that they are not the whole. */
public final class FirstTargets extends AbstractList<ResourceId> {
    private final List<ResourceId> targets;

    FirstTargets(List<ResourceId> targets) {
        this.targets = targets;
    }

    @Override
    public ResourceId get(int index) {
        return targets.get(index);
    }

    @Override
    public int size() {
        return targets.size();
    }
}
