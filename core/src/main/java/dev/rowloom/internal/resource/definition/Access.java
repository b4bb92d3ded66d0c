package dev.rowloom.internal.resource.definition;

import dev.rowloom.resource.FieldOption;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What clients may do with one field.
 *
 * @param byDefault whether it is returned with no fieldset
 */
public record Access(
        boolean hidden, boolean byDefault, boolean filterable, boolean sortable, boolean onCreate, boolean onUpdate) {

    private static final List<Set<FieldOption>> CONTRADICTIONS = List.of(
            EnumSet.of(FieldOption.WRITABLE, FieldOption.WRITABLE_ON_CREATE),
            EnumSet.of(FieldOption.HIDDEN, FieldOption.NORMALLY_HIDDEN),
            EnumSet.of(FieldOption.HIDDEN, FieldOption.SORTABLE),
            EnumSet.of(FieldOption.HIDDEN, FieldOption.FILTERABLE));

    static Access of(Definition resource, String field, FieldKind kind, FieldOption... options) {
        List<FieldOption> given = List.of(options);
        for (FieldOption option : given) {
            if (!kind.options().contains(option)) {
                throw resource.mistake("The field \"" + field + "\" cannot be " + option + ". Its options are "
                        + kind.options() + ".");
            }
        }
        for (Set<FieldOption> pair : CONTRADICTIONS) {
            if (given.containsAll(pair)) {
                throw resource.mistake("The field \"" + field + "\" cannot be both of " + pair + ". Keep one.");
            }
        }
        boolean hidden = given.contains(FieldOption.HIDDEN);
        Predicate<FieldOption> stillOn = off -> !hidden && kind.options().contains(off) && !given.contains(off);
        return new Access(
                hidden,
                !hidden && !given.contains(FieldOption.NORMALLY_HIDDEN),
                given.contains(FieldOption.FILTERABLE) || stillOn.test(FieldOption.NOT_FILTERABLE),
                given.contains(FieldOption.SORTABLE) || stillOn.test(FieldOption.NOT_SORTABLE),
                given.contains(FieldOption.WRITABLE) || given.contains(FieldOption.WRITABLE_ON_CREATE),
                given.contains(FieldOption.WRITABLE));
    }

    Access readOnly() {
        return new Access(hidden, byDefault, filterable, sortable, false, false);
    }

    public boolean allows(boolean create) {
        return create ? onCreate : onUpdate;
    }
}
