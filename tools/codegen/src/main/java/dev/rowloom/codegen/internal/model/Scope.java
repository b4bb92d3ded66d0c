package dev.rowloom.codegen.internal.model;

import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;

/** The names in use among the classes of a package, or the fields or methods of a class. */
final class Scope {

    private final Set<String> taken;

    private Scope(Set<String> taken) {
        this.taken = taken;
    }

    static Scope ofMembers() {
        return new Scope(new HashSet<>());
    }

    /** Some file systems ignore case. */
    static Scope ofFiles() {
        return new Scope(new TreeSet<>(String.CASE_INSENSITIVE_ORDER));
    }

    boolean has(String name) {
        return taken.contains(name);
    }

    /** Takes the name, with a number if it is in use. */
    String claim(String wanted) {
        String name = wanted;
        for (int number = 2; !taken.add(name); number++) {
            name = wanted + "_" + number;
        }
        return name;
    }

    /** Does the same, and warns of a number, which can pass to another owner when the schema changes. */
    String claim(String wanted, String place, Warnings warnings) {
        String name = claim(wanted);
        if (!name.equals(wanted)) {
            warnings.add(place, "named " + name + ", since " + wanted + " is taken. Choose a name in names.");
        }
        return name;
    }
}
