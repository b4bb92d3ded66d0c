/** Learns the components of users' classes and constructor references, once for each class. */
@NullMarked
package dev.rowloom.internal.reflect;

import org.jspecify.annotations.NullMarked;
