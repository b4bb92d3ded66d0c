/** The test slice. It needs Spring Boot's test starter. */
@NullMarked
package dev.rowloom.spring.test;

import org.jspecify.annotations.NullMarked;
