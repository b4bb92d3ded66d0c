/** Resources: tables that clients read and write by named fields, with includes, fieldsets and paging. It has no HTTP. */
@NullMarked
package dev.rowloom.resource;

import org.jspecify.annotations.NullMarked;
