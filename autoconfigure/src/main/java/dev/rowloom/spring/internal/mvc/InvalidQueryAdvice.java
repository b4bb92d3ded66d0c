package dev.rowloom.spring.internal.mvc;

import dev.rowloom.InvalidQueryException;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Answers bad input with a 400. It has no order and is registered late, so the application's own advice comes first. */
@RestControllerAdvice
public final class InvalidQueryAdvice {

    @ExceptionHandler
    ProblemDetail invalidQuery(InvalidQueryException failure, HttpServletResponse response) {
        if (response.isCommitted()) {
            throw failure; // so that the server breaks off an export, which would otherwise look complete
        }
        ProblemDetail problem = ProblemDetail.forStatusAndDetail(HttpStatus.BAD_REQUEST, failure.getMessage());
        problem.setTitle("Invalid query");
        problem.setProperty("path", failure.path());
        problem.setProperty("choices", failure.choices());
        return problem;
    }
}
