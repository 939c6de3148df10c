package io.treemass.tables;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The variables that treemass knows by name, with their units and usual headers. */
public enum Variable {
  D(
      "diameter",
      Unit.CM,
      "dbh d13 d130 dbh13 diameter diam dia trunkdiameter stemdiameter treediameter"
          + " diameteratbreastheight diameterbreastheight bhd durchmesser brusthohendurchmesser"
          + " brusthoehendurchmesser dap dhp diametre diametro diametronormal"),
  D7("diameter at 7 m", Unit.CM, "d7m d70 diameter7"),
  H(
      "height",
      Unit.M,
      "height ht htot htotal htree totalheight treeheight totaltreeheight hohe hoehe baumhohe"
          + " baumhoehe hauteur hauteurtotale altura alturatotal"),
  AGE("age", Unit.YEARS, "treeage alter baumalter edad idade"),
  V("stem volume", Unit.M3, "vol volume vtot stemvolume totalvolume volumen stammvolumen"),
  DENSITY(
      "wood density",
      Unit.KG_PER_M3,
      "wd wooddensity basicdensity wsg woodspecificgravity specificgravity dichte holzdichte"
          + " raumdichte densite densitedubois infradensite densidad densidadbasica densidade"
          + " densidadebasica"),
  SPECIES(
      "species",
      null,
      "sp speciesname latinname scientificname binomial latinbinomial taxon art baumart espece"
          + " essence especie"),
  GENUS("genus", null, "gattung genre genero"),
  FAMILY("family", null, "familie famille familia"),
  PLOT(
      "plot",
      null,
      "plotid idplot plotno plotnumber plotcode probeflache probeflaeche parzelle placette parcelle"
          + " parcela"),
  STRATUM("stratum", null, "strata stratumid strate estrato"),
  STUDY("study", null, "studyid studie etude estudio estudo"),
  AREA("plot area", Unit.HA, "plotarea plotsize flache flaeche flachengrosse surface superficie"),
  PER_HA("trees per hectare", null, "treesperha nperha nha tph"),
  AGB(
      "above-ground mass",
      Unit.KG,
      "abovegroundbiomass abovegroundmass abovegrounddrymass drytotalagb totalagb biomass drymass"
          + " pabo biomasse oberirdischebiomasse biomasseaerienne biomasa biomasaaerea biomassa"
          + " biomassaaerea"),
  STEM("stem mass", Unit.KG, "stemmass stembiomass dryweighttrunk pst stammmasse"),
  BRANCHES(
      "branch mass",
      Unit.KG,
      "branch branchmass branchbiomass dryweightbranch pbr aste aeste astmasse ramas galhos"),
  FOLIAGE(
      "foliage mass",
      Unit.KG,
      "leaves needles leafmass foliagemass foliagebiomass dryweightleaf pf blatter nadeln feuilles"
          + " hojas folhas"),
  ROOTS("root mass", Unit.KG, "root rootmass rootbiomass proot wurzeln racines raices raizes"),
  LATITUDE("latitude", null, "lat decimallatitude latitud breitengrad"),
  /** That of a circular plot, or of the circle in which the row's tree was counted. */
  RADIUS("plot radius", Unit.M, "plotradius"),
  /** In m² per ha, for each tree of an angle count. */
  BAF("basal area factor", null, "basalareafactor"),

  /** At the root collar or the stump. */
  BASAL_D(
      "basal diameter",
      Unit.CM,
      "basaldiameter basaldiam basaldia dbasal dbase rcd rootcollardiameter collardiameter dgl"
          + " wurzelhalsdurchmesser whd diametreaucollet diametrobasal"),

  /** Tree, palm, bamboo and so on. */
  LIFE_FORM(
      "life form",
      null,
      "growthform habit growthhabit plantform lebensform wuchsform formedevie formebiologique"
          + " formadevida habito");

  private static final Map<String, Variable> BY_HEADER = new HashMap<>();
  private static final Map<String, Variable> BY_KEY = new HashMap<>();

  static {
    for (Variable variable : values()) {
      BY_KEY.put(variable.key(), variable);
      BY_HEADER.put(Spelling.squeeze(variable.key()), variable);
      for (String header : variable.headers.split(" ", -1)) {
        BY_HEADER.put(header, variable);
      }
    }
  }

  private final String meaning;
  private final @Nullable Unit unit;
  private final String headers;

  Variable(String meaning, @Nullable Unit unit, String headers) {
    this.meaning = meaning;
    this.unit = unit;
    this.headers = headers;
  }

  /** Finds the variable that formulas know by this name. */
  public static Optional<Variable> named(String name) {
    return Optional.ofNullable(BY_KEY.get(name));
  }

  /** Finds the variable that a header or a paper's symbol, such as {@code DBH}, stands for. */
  public static Optional<Variable> headed(String header) {
    return Optional.ofNullable(BY_HEADER.get(Spelling.squeeze(header)));
  }

  /** Returns the unit that tables hold a named column in, if it is a variable with a unit. */
  public static Optional<Unit> unitOf(String name) {
    return named(name).flatMap(Variable::unit);
  }

  /** Returns any column's name with its unit, if it has one: "d (cm)". */
  public static String withUnit(String name) {
    return name + unitOf(name).map(known -> " (" + known + ")").orElse("");
  }

  /** Returns an axis label for any column: "diameter d (cm)", or else the bare name. */
  public static String label(String name) {
    return named(name)
            .filter(known -> !List.of(known.meaning.split(" ", -1)).contains(name))
            .map(known -> known.meaning + " ")
            .orElse("")
        + withUnit(name);
  }

  /** Returns the name used in formulas and configs. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns what the variable is, in words. */
  public String meaning() {
    return meaning;
  }

  /** Returns the unit that tables hold this variable in. */
  public Optional<Unit> unit() {
    return Optional.ofNullable(unit);
  }
}
