package io.treemass.priors;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KinshipTest {
  private static final List<String> TREES =
      List.of(
          "Quercus robur", "Quercus ilex", "Fagus sylvatica", "Pinus sylvestris", "Picea abies");

  /** Gives the rank at which a text holds each of the trees, or - if it does not. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Coniferous | - - - group group
          Non-coniferous | group group group - -
          non conifers | group group group - -
          Non-broadleaved species | - - - group group
          Mixed conifer-broadleaf | any any any any any
          Non-palm trees | any any any any any
          Broadleaves (excluding Quercus) | - - group - -
          Broadleaves (excl. Quercus ilex, Fagus) | group - - - -
          Conifers other than Pinus | - - - - group
          All species except Pinus and Fagus | any any - - any
          Quercus except Quercus ilex | genus - - - -
          Pinus sylvestris (conifer) | - - - species -
          Broadleaves except oak | - - group - -
          Non-pioneer broadleaves | - - - - -
          Deciduous conifers | - - - - -
          Deciduous broad-leaved species | group group group - -
          """)
  void taxaLeaveOutWhatTheirWordsDo(String written, String ranks) {
    List<Kinship.Name> taxa =
        Kinship.taxa(Stream.of(written.split(",", -1)).map(String::strip).toList());
    assertEquals(
        ranks,
        TREES.stream()
            .map(tree -> Kinship.of(taxa, Kinship.Name.of(tree, "")))
            .map(each -> each.included() ? each.rank().toString() : "-")
            .collect(Collectors.joining(" ")));
  }

  @Test
  void treesMayBeNamedByTheirGroup() {
    assertEquals("broadleaves", Kinship.Name.of("Non-conifer", "").group());
    assertEquals("conifers", Kinship.Name.of("Conifer, not identified", "").group());
  }
}
