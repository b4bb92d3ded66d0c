package dev.rowloom.spring;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class StarterArchitectureTest {

    private static final JavaClasses MODULE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes/")) // Spring Boot 4 has its own
            .importPackages("dev.rowloom.spring");

    @Test
    void itUsesOnlyThePublicTypesOfCore() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.rowloom.internal..")
                .check(MODULE);
    }

    @Test
    void onlyDocumentedTypesAreOutsideInternal() {
        classes()
                .that()
                .resideInAnyPackage("dev.rowloom.spring", "dev.rowloom.spring.web")
                .and()
                .areTopLevelClasses()
                .should()
                .haveNameMatching(".*(AutoConfiguration|SpringData|ResourceRequestBinder|package-info)")
                .check(MODULE);
    }
}
