package io.treemass.prediction;

import io.treemass.tables.Notice;
import java.util.List;

/**
 * The change in stock between two visits.
 *
 * @param totals every stratum's quantities, and then those of "all"
 * @param notices which plots were compared, and what the user should know of the earlier inventory
 * @param precisions those of the figures of "all"
 */
public record Change(
    List<TotalEstimate> totals, List<Notice> notices, List<Precision> precisions) {}
