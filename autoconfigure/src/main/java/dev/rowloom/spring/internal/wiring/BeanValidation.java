package dev.rowloom.spring.internal.wiring;

import dev.rowloom.execution.RecordValidator;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import jakarta.validation.Validator;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;

/** Checks the records of saves and patches with the application's validator, which is looked up late, since it may query. */
final class BeanValidation implements RecordValidator {

    /** By name, since this class cannot be loaded without it. */
    static final String VALIDATOR = "jakarta.validation.Validator";

    private final ObjectProvider<Validator> validators;

    private BeanValidation(BeanFactory beans) {
        this.validators = beans.getBeanProvider(Validator.class);
    }

    static RecordValidator of(BeanFactory beans) {
        return new BeanValidation(beans);
    }

    @Override
    public List<Violation> validate(Object record) {
        Validator found = validators.getIfAvailable();
        return found == null
                ? List.of()
                : found.validate(record).stream()
                        .map(violation -> new Violation(stepsOf(violation.getPropertyPath()), violation.getMessage()))
                        .toList();
    }

    /** A node has its place in the list that the node before it names. */
    private static List<Object> stepsOf(Path path) {
        List<Object> steps = new ArrayList<>();
        for (Path.Node node : path) {
            if (node.getIndex() != null) {
                steps.add(node.getIndex());
            }
            if (node.getKind() == ElementKind.PROPERTY) {
                steps.add(node.getName());
            }
        }
        return steps;
    }
}
