package dev.rowloom.statement;

import dev.rowloom.RowCountException;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Changes which rows a parent is linked to, and deletes none of them. It writes the link table of a many-to-many
 * relation, or the foreign key of a {@code hasMany}, which must be optional.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <K> the type of the unique column that names the targets
 */
public interface Links<K> {

    /** Makes a many-to-many relation insert each target that does not exist, with only that column set. */
    Links<K> creatingMissing();

    /**
     * Links the targets that are not linked yet. One that does not exist, or that a {@code hasMany} finds with another
     * parent, fails the write with a {@link RowCountException}.
     */
    NestedWrite add(Collection<? extends K> targets);

    /** Unlinks those of the targets that are linked. */
    NestedWrite remove(Collection<? extends K> targets);

    /** Links the targets as {@link #add} does, and unlinks all others. */
    NestedWrite replace(Collection<? extends K> targets);

    /** Replaces as {@link #replace} does, unless it is given null. An empty collection unlinks all. */
    NestedWrite replaceIfNotNull(@Nullable Collection<? extends K> targets);
}
