/** SQL written by hand, with its types, its bound values and its references kept. */
@NullMarked
package dev.rowloom.fragment;

import org.jspecify.annotations.NullMarked;
