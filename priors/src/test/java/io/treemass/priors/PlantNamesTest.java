package io.treemass.priors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlantNamesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Acacia tortilis | Vachellia tortilis
          Tabebuia serratifolia | Handroanthus serratifolius
          Pseudotsuga menziensii | Pseudotsuga menziesii
          Douglas fir | Pseudotsuga menziesii
          Rotbuche | Fagus sylvatica
          hêtre | Fagus
          teca | Tectona grandis
          oak | Quercus
          Fagus sylvatica L. | Fagus sylvatica
          """)
  void nameIsReadAsItsAcceptedTaxon(String written, String accepted) {
    assertEquals(accepted, PlantNames.accepted(written).toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"SAL", "OAK1", "PIAB", "Xyzzy"})
  void codeIsNoCommonName(String code) {
    assertEquals(List.of(), PlantNames.meanings(code));
  }

  @Test
  void nameOfSeveralGeneraKeepsThemAll() {
    assertTrue(
        PlantNames.meanings("cedro").stream()
            .map(Taxon::genus)
            .toList()
            .containsAll(List.of("Cedrela", "Cedrus")));
  }

  @Test
  void abbreviationTakesTheGenusThatTheTableWritesOut() {
    assertEquals(
        List.of(Taxon.parse("Nothofagus obliqua")),
        PlantNames.expansions("N. obliqua", List.of("Nothofagus dombeyi"), Optional.empty()));
    assertEquals(
        List.of(), PlantNames.expansions("Nothofagus obliqua", List.of(), Optional.empty()));
  }

  @ParameterizedTest
  @CsvSource({
    "Acacia tortilis, Vachellia tortilis",
    "Anthocephalus cadamba, Neolamarckia cadamba",
    "Betula verrucosa, Betula pendula"
  })
  void oldAndCurrentNamesAreOneLineage(String old, String current) {
    assertEquals(
        Lineage.of(current, "", genus -> Optional.empty()),
        Lineage.of(old, "", genus -> Optional.empty()));
    assertEquals(WoodDensities.shipped().lookUp(current), WoodDensities.shipped().lookUp(old));
  }

  @ParameterizedTest
  @CsvSource({
    "Cocos nucifera, PALM",
    "oil palm, PALM",
    "Guadua angustifolia, BAMBOO",
    "Musa sp., BANANA",
    "Cyathea arborea, TREE_FERN",
    "Rhizophora mangle, MANGROVE",
    "Hedera helix, LIANA",
    "Fagus sylvatica, TREE"
  })
  void lifeFormIsKnownByTheName(String name, LifeForm form) {
    assertEquals(form, LifeForm.of(Lineage.of(name, "", genus -> Optional.empty())));
  }
}
