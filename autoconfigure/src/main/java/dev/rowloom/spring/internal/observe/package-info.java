/** Metrics, traces, logs and the Actuator endpoint. */
@NullMarked
package dev.rowloom.spring.internal.observe;

import org.jspecify.annotations.NullMarked;
