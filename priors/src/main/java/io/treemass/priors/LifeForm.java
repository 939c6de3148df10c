package io.treemass.priors;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a plant grows, as far as that decides its equation. A shrub is a tree here. */
public enum LifeForm {
  TREE(
      "trees",
      "",
      "",
      "tree shrub sapling seedling bush woody baum strauch arbre arbuste arbol arbusto arvore"
          + " arvoreta arboreo arbustivo conifer broadleaf hardwood softwood"),
  PALM(
      "palms",
      "Arecaceae",
      "goodman-2013-palms",
      "palm palmtree palme palmier palma palmera palmeira"),
  BAMBOO("bamboos", "Poaceae", "castaneda-2005-bamboo", "bamboo bambus bambou bambu"),
  BANANA(
      "bananas",
      "Musaceae",
      "arifin-2001-banana",
      "banana plantain banane bananier banano bananeira"),
  TREE_FERN(
      "tree ferns",
      "Cyatheaceae",
      "",
      "treefern fern baumfarn farn fougere fougerearborescente helecho helechoarborescente"
          + " samambaia xaxim"),
  MANGROVE(
      "mangroves", "Rhizophoraceae", "komiyama-2005", "mangrove paletuvier mangle manglar mangue"),
  LIANA("lianas", "", "", "liana liane vine climber rattan bejuco cipo trepadeira trepadora"),

  /** A cactus, a cycad, a pandan or the like. */
  OTHER(
      "cacti, cycads and the like",
      "",
      "",
      "cactus cacti cacto kaktus cycad pandan pandanus succulent herb");

  private static final Map<String, LifeForm> BY_FAMILY =
      Map.ofEntries(
          Map.entry("Arecaceae", PALM),
          Map.entry("Poaceae", BAMBOO),
          Map.entry("Musaceae", BANANA),
          Map.entry("Cyatheaceae", TREE_FERN),
          Map.entry("Dicksoniaceae", TREE_FERN),
          Map.entry("Cibotiaceae", TREE_FERN),
          Map.entry("Cycadaceae", OTHER),
          Map.entry("Zamiaceae", OTHER),
          Map.entry("Pandanaceae", OTHER),
          Map.entry("Strelitziaceae", OTHER),
          Map.entry("Cactaceae", OTHER));

  /** Common genera of those families, of which lists of trees have few. */
  private static final Map<String, String> NOT_WOODY_GENERA =
      Stream.of(
              "Arecaceae Acrocomia Aiphanes Archontophoenix Areca Arenga Astrocaryum Attalea"
                  + " Bactris Borassus Calamus Caryota Ceroxylon Chamaedorea Cocos Copernicia"
                  + " Corypha Dypsis Elaeis Euterpe Geonoma Hyphaene Iriartea Jessenia Licuala"
                  + " Livistona Mauritia Mauritiella Maximiliana Metroxylon Nypa Oenocarpus"
                  + " Oncosperma Orbignya Phoenix Phytelephas Pinanga Prestoea Raphia Rhopalostylis"
                  + " Roystonea Sabal Scheelea Socratea Syagrus Trachycarpus Washingtonia Welfia"
                  + " Wettinia",
              "Poaceae Arundinaria Bambusa Chusquea Dendrocalamus Gigantochloa Guadua Melocanna"
                  + " Oxytenanthera Phyllostachys Schizostachyum Yushania",
              "Cyatheaceae Alsophila Cyathea Sphaeropteris",
              "Dicksoniaceae Cibotium Dicksonia",
              "Musaceae Musa Ensete",
              "Cycadaceae Cycas",
              "Pandanaceae Pandanus",
              "Strelitziaceae Ravenala Phenakospermum",
              "Cactaceae Carnegiea Cereus Opuntia Pachycereus Stenocereus")
          .map(line -> line.split(" ", -1))
          .flatMap(names -> Stream.of(names).skip(1).map(genus -> Map.entry(genus, names[0])))
          .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

  private static final Set<String> MANGROVES =
      Set.of(
          ("Aegiceras,Avicennia,Bruguiera,Ceriops,Kandelia,Laguncularia,Lumnitzera,Pelliciera,Rhizophora,Scyphiphora,Sonneratia,Conocarpus"
               + " erectus,Excoecaria agallocha,Heritiera fomes,Heritiera littoralis,Xylocarpus"
               + " granatum,Xylocarpus moluccensis,Rhizophoraceae")
              .split(",", -1));

  /** Only genera of which nearly every species climbs. */
  private static final Set<String> LIANAS =
      Set.of(
          ("Actinidia Adenocalymma Ampelopsis Arrabidaea Banisteriopsis Bignonia Calamus Campsis"
               + " Celastrus Cissus Clematis Daemonorops Davilla Desmoncus Dioclea Doliocarpus"
               + " Fridericia Hedera Hippocratea Korthalsia Landolphia Maripa Mucuna Parthenocissus"
               + " Paullinia Pueraria Schnella Serjania Smilax Tetracera Tetrastigma Uncaria Vitis"
               + " Wisteria")
              .split(" ", -1));

  private final String plural;
  private final String family;
  private final String equation;
  private final String words;

  LifeForm(String plural, String family, String equation, String words) {
    this.plural = plural;
    this.family = family;
    this.equation = equation;
    this.words = words;
  }

  /** Returns the form that a plant's name shows. */
  public static LifeForm of(Lineage lineage) {
    if (LIANAS.contains(lineage.genus())) {
      return LIANA;
    }
    return MANGROVES.contains(lineage.genus()) || MANGROVES.contains(lineage.toString())
        ? MANGROVE
        : BY_FAMILY.getOrDefault(familyOf(lineage.genus()).orElse(lineage.family()), TREE);
  }

  /**
   * Reads a cell of a {@code life_form} column, in English, German, French, Spanish or Portuguese.
   */
  public static Optional<LifeForm> named(String cell) {
    String word =
        Normalizer.normalize(cell, Normalizer.Form.NFKD)
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z]", "");
    return Stream.of(values())
        .filter(
            form ->
                Stream.of(form.words.split(" ", -1))
                    .anyMatch(
                        each ->
                            word.equals(each)
                                || word.equals(each + "s")
                                || word.equals(each + "es")
                                || word.equals(each + "n")))
        .findFirst();
  }

  static Optional<String> familyOf(String genus) {
    return Optional.ofNullable(NOT_WOODY_GENERA.get(genus));
  }

  /** Returns the family that stands for a plant of this form without a name; empty if none does. */
  String family() {
    return family;
  }

  /**
   * Returns the name of the library's equation of its mass above ground, if that is not the world
   * prior.
   */
  public Optional<String> equation() {
    return Optional.of(equation).filter(name -> !name.isEmpty());
  }

  /** Whether it grows as the felled trees of the world prior did. */
  public boolean isTreeLike() {
    return this == TREE || this == MANGROVE;
  }

  /** Returns "palms", "tree ferns" and so on. */
  public String plural() {
    return plural;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
