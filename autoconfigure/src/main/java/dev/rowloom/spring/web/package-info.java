/** Serves resources as JSON:API over Spring MVC, and describes them and searches to springdoc. */
@NullMarked
package dev.rowloom.spring.web;

import org.jspecify.annotations.NullMarked;
