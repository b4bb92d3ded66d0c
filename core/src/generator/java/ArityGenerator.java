import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the types that differ only in their number of arguments. The build runs it as a source file. */
final class ArityGenerator {

    private static final int MOST_ROW_VALUES = 22;
    private static final int MOST_FRAGMENT_ARGUMENTS = 6;

    private final Path root;

    private ArityGenerator(Path root) {
        this.root = root;
    }

    public static void main(String[] args) throws IOException {
        ArityGenerator generator = new ArityGenerator(Path.of(args[0]));
        for (int n = 1; n <= MOST_ROW_VALUES; n++) {
            generator.row(n);
        }
        for (int n = 1; n <= MOST_FRAGMENT_ARGUMENTS; n++) {
            generator.fragment(n);
        }
        generator.constructorCalls();
        generator.entryPoints();
    }

    private void row(int n) throws IOException {
        write("projection", "Constructor" + n, fill(n, """
                import java.io.Serializable;

                /**
                 * Makes an object from $N value(s). A reference to a record's canonical constructor also names the fields.
                 * It is serializable only so that Rowloom can find that record; what it captures need not be.
                 * You implement it, as a lambda or a method reference.
                 */
                @FunctionalInterface
                public interface Constructor$N<$TYPES, R> extends Serializable {

                    /** Returns the object. An optional value that is absent is passed as null. */
                    R create($PARAMETERS);
                }
                """));
        write("projection", "Row" + n, fill(n, """
                /** $N selected value(s), waiting for their constructor. Only Rowloom implements it. */
                public interface Row$N<$TYPES> {

                    /** Returns the projection that passes the values, in order, to the constructor. */
                    <R> Projection<R> to(Constructor$N<$TYPES, R> constructor);
                }
                """));
    }

    private void fragment(int n) throws IOException {
        write("fragment", "Fragment" + n, fill(n, """
                import org.jspecify.annotations.Nullable;

                /** A reusable fragment with $N argument(s). It is immutable, and can be a constant or a bean. Only Rowloom implements it. */
                public interface Fragment$N<$TYPES, R> extends Fragment {

                    /** Returns the expression for these arguments. Only an optional {@code valueArg} may be null. */
                    R apply($NULLABLE_PARAMETERS);
                }
                """));
        String body = n > 2 ? """

                    /** The body of a fragment, which sees each argument as an expression. You implement it. */
                    @FunctionalInterface
                    interface Body<$SEEN, R> {

                        /** Returns the fragment's expression. */
                        R apply($SEEN_PARAMETERS);
                    }
                """ : "";
        write("fragment", "FragmentBuilder" + n, fill(n, """
                /**
                 * A reusable fragment that has its $N argument(s), and waits for its body. Only Rowloom implements it.
                 *
                 * @param <B> what the body must return
                 */
                public interface FragmentBuilder$N<$PAIRS, B> {

                    /**
                     * Returns the fragment. The body runs on each use, and once now, so that a broken template fails here.
                     * It never sees a Java value.
                     */
                    <R extends B> Fragment$N<$TYPES, R> as($BODY<$SEEN, R> body);
                """ + body + "}\n"));
        write("internal.dsl.fragment", "FragmentArguments" + n, fill(n, """
                import dev.rowloom.expr.Expr;
                import dev.rowloom.fragment.*;
                import java.util.List;

                /** Implements {@link FragmentBuilder$N}. */
                public record FragmentArguments$N<$PAIRS, B>(ReusableFragment.Mode mode, List<Arg<?, ?>> arguments)
                        implements FragmentBuilder$N<$PAIRS, B> {

                    @Override
                    @SuppressWarnings("unchecked") // each argument gives the body an expression of its declared class
                    public <R extends B> Fragment$N<$TYPES, R> as($BODY<$SEEN, R> body) {
                        return new Built<>(new ReusableFragment(mode, arguments, seen -> (Expr<?>) body.apply($SEEN_CASTS)));
                    }

                    private static final class Built<$TYPES, R> extends BuiltFragment<R> implements Fragment$N<$TYPES, R> {

                        Built(ReusableFragment fragment) {
                            super(fragment);
                        }

                        @Override
                        public R apply($PARAMETERS) {
                            return call(new Object[] {$NAMES});
                        }
                    }
                }
                """));
    }

    private void constructorCalls() throws IOException {
        String cases = each(
                MOST_ROW_VALUES,
                "",
                n -> "            case %s -> ((Constructor%s<%s, ?>) function).create(%s);\n"
                        .formatted(n, n, each(n, ", ", i -> "Object"), each(n, ", ", i -> "values[" + (i - 1) + "]")));
        write("internal.read", "Constructors", """
                import dev.rowloom.projection.*;
                import org.jspecify.annotations.Nullable;

                /** Calls the function of a {@code row(..).to(..)} with no reflection. */
                final class Constructors {

                    private Constructors() {}

                    @SuppressWarnings("unchecked") // the compiler checked the function against the row's values
                    static Object call(Object function, @Nullable Object[] values) {
                        return switch (values.length) {
                %s            default -> throw new IllegalStateException("No row has " + values.length + " values");
                        };
                    }
                }
                """.formatted(cases));
    }

    private void entryPoints() throws IOException {
        String rows = each(MOST_ROW_VALUES, "", n -> fill(n, """

                    /** Starts a projection of $N value(s), each an expression or another projection. */
                    public static <$TYPES> Row$N<$TYPES> row($SELECTABLES) {
                        return new RowValues($NAMES)::to;
                    }
                """));
        String fragments = each(
                MOST_FRAGMENT_ARGUMENTS,
                "",
                n -> fragmentBuilder(n, "", "PLAIN", "Expr<?>", "Starts a reusable fragment.")
                        + fragmentBuilder(
                                n,
                                "IfValue",
                                "IF_VALUE",
                                "Condition",
                                "Starts a reusable condition that is skipped when an optional {@code valueArg} has no value.")
                        + fragmentBuilder(
                                        n,
                                        "",
                                        "MAYBE_OPTIONAL",
                                        "Expr<?>",
                                        "Starts a reusable fragment whose result is optional only when an argument of the call is.")
                                .replace("WithArgs", "WithMaybeOptionalArgs"));
        write("", "DslArities", """
                import dev.rowloom.expr.*;
                import dev.rowloom.fragment.*;
                import dev.rowloom.internal.dsl.fragment.*;
                import dev.rowloom.internal.dsl.projection.*;
                import dev.rowloom.projection.*;
                import java.util.List;

                /** The entry points of {@link Dsl} that come in many arities. */
                class DslArities {

                    DslArities() {}
                %s%s}
                """.formatted(rows, fragments));
    }

    private static String fragmentBuilder(int n, String suffix, String mode, String bound, String doc) {
        return fill(n, """

                    /** %s */
                    public static <$PAIRS> FragmentBuilder$N<$PAIRS, %s> buildFragmentWithArgs%s($ARGS) {
                        return new FragmentArguments$N<>(ReusableFragment.Mode.%s, List.of($NAMES));
                    }
                """.formatted(doc, bound, suffix, mode));
    }

    private static String fill(int n, String template) {
        String body = n == 1
                ? "java.util.function.Function"
                : n == 2 ? "java.util.function.BiFunction" : "FragmentBuilder$N.Body";
        return template.replace("$BODY", body)
                .replace("$TYPES", list(n, "T#"))
                .replace("$PAIRS", list(n, "T#, X#"))
                .replace("$NAMES", list(n, "v#"))
                .replace("$PARAMETERS", list(n, "T# v#"))
                .replace("$NULLABLE_PARAMETERS", list(n, "@Nullable T# v#"))
                .replace("$SELECTABLES", list(n, "Selectable<T#> v#"))
                .replace("$ARGS", list(n, "Arg<T#, X#> v#"))
                .replace("$SEEN_PARAMETERS", list(n, "X# v#"))
                .replace("$SEEN_CASTS", each(n, ", ", i -> "(X" + i + ") seen.get(" + (i - 1) + ")"))
                .replace("$SEEN", list(n, "X#"))
                .replace("$N", Integer.toString(n));
    }

    private static String list(int n, String item) {
        return each(n, ", ", i -> item.replace("#", Integer.toString(i)));
    }

    private static String each(int n, String separator, IntFunction<String> item) {
        return IntStream.rangeClosed(1, n).mapToObj(item).collect(Collectors.joining(separator));
    }

    /** A file that has not changed is left alone, so that the build stays incremental. */
    private void write(String subpackage, String type, String body) throws IOException {
        String name = subpackage.isEmpty() ? "dev.rowloom" : "dev.rowloom." + subpackage;
        Path file = root.resolve(name.replace('.', '/')).resolve(type + ".java");
        String source = "// Generated by ArityGenerator. Do not edit.\npackage " + name + ";\n\n" + body;
        if (!Files.exists(file) || !Files.readString(file).equals(source)) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, source);
        }
    }
}
