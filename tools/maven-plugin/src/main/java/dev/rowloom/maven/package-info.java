/** The Maven plugin. Its goal and parameters are the promise to users, not its class. */
@NullMarked
package dev.rowloom.maven;

import org.jspecify.annotations.NullMarked;
