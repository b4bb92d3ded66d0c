package dev.rowloom.spring.internal.aot;

import dev.rowloom.spring.internal.schema.ApplicationClasses;
import dev.rowloom.spring.internal.schema.DeclaredTables;
import dev.rowloom.spring.internal.wiring.ConnectionBuilders;
import dev.rowloom.table.Table;
import java.lang.invoke.SerializedLambda;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.util.ReflectionUtils;

/** Finds, ahead of time, the application's classes that Rowloom will look into, and gives them hints. */
final class ApplicationHints implements BeanFactoryInitializationAotProcessor {

    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        if (!beans.containsBeanDefinition(ConnectionBuilders.BEAN)) {
            return null;
        }
        ApplicationClasses classes = new ApplicationClasses(beans.getBeanClassLoader());
        List<Class<?>> all = ApplicationClasses.packagesOf(beans).stream()
                .flatMap(place -> classes.in(place).stream())
                .toList();
        return (generation, code) -> contribute(all, classes, generation);
    }

    private static void contribute(List<Class<?>> all, ApplicationClasses classes, GenerationContext generation) {
        RuntimeHints hints = generation.getRuntimeHints();
        Set<Class<?>> data = new LinkedHashSet<>();
        Set<String> withFunctions = new TreeSet<>();
        for (Class<?> type : all) {
            if (Table.class.isAssignableFrom(type)
                    || !DeclaredTables.constantsOf(type).isEmpty()) {
                open(type, hints);
            }
            if (type.isRecord()) {
                data.add(type); // any of them may be given to values(..)
            }
            ClassUses uses = ClassUses.of(type);
            uses.types().stream()
                    .flatMap(name -> Stream.ofNullable(classes.load(name)))
                    .filter(used -> used.getClassLoader() != null)
                    .forEach(data::add);
            if (uses.hasProjectionFunction()) {
                withFunctions.add(type.getName());
                hints.resources().registerType(type);
            }
        }
        BindingReflectionHintsRegistrar binding = new BindingReflectionHintsRegistrar();
        for (Class<?> type : data) {
            open(type, hints);
            binding.registerReflectionHints(hints.reflection(), type);
        }
        if (!withFunctions.isEmpty()) {
            String configuration = lambdaConfiguration(withFunctions);
            // Named by its content, since each context of a test suite is processed into the same folder.
            String path = "META-INF/native-image/dev.rowloom/lambdas-" + Integer.toHexString(configuration.hashCode())
                    + "/serialization-config.json";
            generation
                    .getGeneratedFiles()
                    .handleFile(
                            GeneratedFiles.Kind.RESOURCE,
                            path,
                            file -> file.override(
                                    new ByteArrayResource(configuration.getBytes(StandardCharsets.UTF_8))));
        }
    }

    /** The class file holds the names of a constructor's parameters, and lets {@code verify-schema} list the class. */
    private static void open(Class<?> type, RuntimeHints hints) {
        hints.reflection()
                .registerType(
                        type, MemberCategory.INVOKE_DECLARED_CONSTRUCTORS, MemberCategory.INVOKE_DECLARED_METHODS);
        ReflectionUtils.doWithFields(type, hints.reflection()::registerField);
        hints.resources().registerType(type);
        // Its accessors, whose code tells whether they mask a value, may be inherited.
        if (type.getSuperclass() != null && type.getSuperclass().getClassLoader() != null) {
            open(type.getSuperclass(), hints);
        }
    }

    /** In GraalVM's own format, since Spring Framework 6.2 has no hint for a serializable lambda. */
    private static String lambdaConfiguration(Set<String> classes) {
        return "{\"types\": " + named(Set.of(SerializedLambda.class.getName())) + ", \"lambdaCapturingTypes\": "
                + named(classes) + ", \"proxies\": []}\n";
    }

    private static String named(Set<String> classes) {
        return classes.stream().map(name -> "{\"name\": \"" + name + "\"}").collect(Collectors.joining(", ", "[", "]"));
    }
}
