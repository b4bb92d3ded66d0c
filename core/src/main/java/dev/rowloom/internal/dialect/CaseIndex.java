package dev.rowloom.internal.dialect;

/**
 * A way in which an index can find texts by their start, whatever their case.
 *
 * @param startsWith the template that tests a column against a start in lower case
 * @param escapes whether that start is a pattern of LIKE, with {@code !} to escape
 * @param unsure the ASCII letters that have a capital beyond ASCII which the index takes for another letter
 * @param holdsAllText whether the column can be compared with any character
 */
public record CaseIndex(String startsWith, boolean escapes, String unsure, boolean holdsAllText) {}
