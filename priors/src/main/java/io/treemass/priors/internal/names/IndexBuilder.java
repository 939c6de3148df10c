package io.treemass.priors.internal.names;

import io.treemass.tables.Spelling;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Makes a {@link NameIndex} from lists of names. All names are a genus and an epithet, or a genus
 * alone.
 */
public final class IndexBuilder {
  /** An old genus stands for the one that has so much of its species. */
  private static final double MOST_SPECIES = 0.75;

  /** An epithet is taken as misspelt only if it is this long, and begins as the right one does. */
  private static final int SHORTEST_MISSPELT = 5;

  private static final int SAME_START = 2;

  private final Map<String, String> families = new TreeMap<>();
  private final Map<String, String> acceptedNames = new TreeMap<>();
  private final Map<String, String> ofOldGenera = new TreeMap<>();
  private final Set<String> held = new TreeSet<>();
  private final Map<String, String> misspelt = new TreeMap<>();

  private static String genus(String name) {
    return name.split(" ", -1)[0];
  }

  private static String epithet(String name) {
    return name.substring(genus(name).length()).strip();
  }

  /** Adds an accepted species, unless an earlier list has the name. */
  public void addAccepted(String name, String family) {
    if (name.contains(" ")
        && acceptedNames.putIfAbsent(name, name) == null
        && family.endsWith("aceae")) {
      families.putIfAbsent(genus(name), family);
    }
  }

  /**
   * Adds a synonym, unless its genus is an accepted one of another family. The name is then more
   * likely a shrub's or a herb's.
   */
  public void addSynonym(String name, String accepted, String family) {
    addAccepted(accepted, family);
    if (name.contains(" ")
        && accepted.contains(" ")
        && families.getOrDefault(genus(name), family).equals(family)) {
      acceptedNames.putIfAbsent(name, accepted);
    }
  }

  /**
   * Gives a species or a genus another meaning than the lists do. An accepted genus keeps its own.
   */
  public void correct(String name, String meant) {
    if (name.contains(" ")) {
      acceptedNames.put(name, acceptedNames.getOrDefault(meant, meant));
    } else {
      ofOldGenera.put(name, meant);
    }
  }

  /**
   * Keeps the accepted names of these species whole, and takes any that is nearly a known name as
   * that.
   */
  public void hold(Collection<String> names) {
    addMisspelt(names);
    names.stream().map(acceptedNames::get).filter(Objects::nonNull).forEach(held::add);
  }

  /** Takes any name that is nearly a known one as that. */
  public void addMisspelt(Collection<String> names) {
    Map<String, List<String>> epithets =
        acceptedNames.keySet().stream()
            .filter(name -> !misspelt.containsKey(name))
            .collect(
                Collectors.groupingBy(
                    IndexBuilder::genus,
                    TreeMap::new,
                    Collectors.mapping(IndexBuilder::epithet, Collectors.toList())));
    for (String name : new TreeSet<>(names)) {
      String epithet = epithet(name);
      if (acceptedNames.containsKey(name) || epithet.length() < SHORTEST_MISSPELT) {
        continue;
      }
      List<String> near =
          epithets.containsKey(genus(name))
              ? epithets.getOrDefault(genus(name), List.of()).stream()
                  .filter(each -> isSlip(epithet, each))
                  .map(each -> genus(name) + " " + each)
                  .toList()
              : epithets.keySet().stream()
                  .filter(each -> isSlip(genus(name), each))
                  .map(each -> each + " " + epithet)
                  .filter(acceptedNames::containsKey)
                  .toList();
      if (near.stream().map(acceptedNames::get).distinct().count() == 1) {
        misspelt.put(name, near.get(0));
        acceptedNames.put(name, Objects.requireNonNull(acceptedNames.get(near.get(0))));
      }
    }
  }

  private static boolean isSlip(String written, String right) {
    return written.regionMatches(0, right, 0, SAME_START)
        && Spelling.slips(written, right) <= (written.length() < 12 ? 1 : 2);
  }

  /** Returns the names that were taken as misspelt, each with its right spelling. */
  public Map<String, String> misspelt() {
    return Collections.unmodifiableMap(misspelt);
  }

  /** Returns the index's file. */
  public byte[] bytes() {
    Map<String, String> targets = new LinkedHashMap<>();
    acceptedNames.forEach(
        (name, accepted) -> {
          if (name.equals(accepted)) {
            targets.put(name, NameIndex.ITSELF);
          }
        });
    ofOldGenera.forEach(targets::putIfAbsent);
    acceptedNames.keySet().stream()
        .filter(name -> !families.containsKey(genus(name)))
        .collect(
            Collectors.groupingBy(
                IndexBuilder::genus,
                TreeMap::new,
                Collectors.mapping(
                    name -> genus(acceptedNames.getOrDefault(name, name)), Collectors.toList())))
        .forEach(
            (old, genera) ->
                mostOf(genera.stream().filter(families::containsKey).toList())
                    .or(
                        () ->
                            mostOf(
                                genera.stream()
                                    .map(families::get)
                                    .filter(Objects::nonNull)
                                    .toList()))
                    .ifPresent(target -> targets.putIfAbsent(old, target)));
    acceptedNames.forEach(
        (name, accepted) ->
            targets.putIfAbsent(name, held.contains(accepted) ? accepted : genus(accepted)));
    NameIndex first = NameIndex.of(families, targets);
    // The old epithet may by chance be that of another species of the new genus.
    acceptedNames.forEach(
        (name, accepted) -> {
          String found = first.accepted(genus(name), epithet(name));
          if (!found.equals(accepted)
              && !name.equals(accepted)
              && first.isKnown(found)
              && !found.equals(name)) {
            targets.put(name, accepted);
          }
        });
    return NameIndex.of(families, targets).bytes();
  }

  private static Optional<String> mostOf(List<String> votes) {
    return votes.stream()
        .distinct()
        .filter(each -> Collections.frequency(votes, each) >= MOST_SPECIES * votes.size())
        .findFirst();
  }
}
