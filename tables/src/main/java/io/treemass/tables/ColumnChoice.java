package io.treemass.tables;

import org.jspecify.annotations.Nullable;

/**
 * The user's choice of a column for a variable.
 *
 * @param column the header, or null to leave the column to be recognised
 * @param unit the unit of its values, or null to take that from the file
 */
public record ColumnChoice(@Nullable String column, @Nullable Unit unit) {}
