/** The auto-configuration of Rowloom for Spring Boot 3.5 and 4. */
@NullMarked
package dev.rowloom.spring;

import org.jspecify.annotations.NullMarked;
