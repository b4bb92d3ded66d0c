/** What an application or a framework implements to watch executions, or to supply connections and transactions. */
@NullMarked
package dev.rowloom.execution;

import org.jspecify.annotations.NullMarked;
