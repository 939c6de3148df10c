package io.treemass.priors.internal.names;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Says of a Latin name whether it is right, and which accepted taxon it stands for. Immutable.
 *
 * <p>It holds no list of species. A name is kept as its CRC-32, with the place of its target: a
 * whole name if the library has estimates of that species, and otherwise the accepted genus. With
 * 170,000 checksums, one unknown name in 25,000 passes for a known one.
 */
public final class NameIndex {
  /** The name of its file in the library. */
  public static final String FILE = "names.bin";

  /** The target of a name that is accepted itself. */
  static final String ITSELF = "";

  /** An epithet follows the gender of its genus. */
  private static final List<String> ENDINGS = List.of("a", "us", "um", "is", "e");

  private static final Pattern ENDING = Pattern.compile("(" + String.join("|", ENDINGS) + ")$");

  private final Map<String, String> families;
  private final List<String> targets;
  private final int[] checksums;
  private final char[] places;

  private NameIndex(
      Map<String, String> families, List<String> targets, int[] checksums, char[] places) {
    this.families = families;
    this.targets = targets;
    this.checksums = checksums;
    this.places = places;
  }

  /**
   * Takes each accepted genus's family, and each name's target. Of two names with one checksum, the
   * first counts.
   */
  static NameIndex of(Map<String, String> families, Map<String, String> names) {
    List<String> targets = List.copyOf(new TreeSet<>(names.values()));
    Map<Integer, Integer> sorted = new TreeMap<>();
    names.forEach(
        (name, target) ->
            sorted.putIfAbsent(checksum(name), Collections.binarySearch(targets, target)));
    StringBuilder places = new StringBuilder();
    sorted.values().forEach(place -> places.append((char) place.intValue()));
    return new NameIndex(
        new TreeMap<>(families),
        targets,
        sorted.keySet().stream().mapToInt(Integer::intValue).toArray(),
        places.toString().toCharArray());
  }

  private static int checksum(String name) {
    CRC32 sum = new CRC32();
    sum.update(name.getBytes(StandardCharsets.UTF_8));
    return (int) sum.getValue();
  }

  /**
   * Returns the file: the length of a text, the text, the checksums in order, and their targets'
   * places. The text's first line has the targets, and each other a family and its genera.
   */
  byte[] bytes() {
    StringBuilder text = new StringBuilder(String.join(",", targets));
    families.keySet().stream()
        .collect(Collectors.groupingBy(families::get, TreeMap::new, Collectors.joining(" ")))
        .forEach((family, genera) -> text.append('\n').append(family).append(' ').append(genera));
    byte[] encoded = text.toString().getBytes(StandardCharsets.UTF_8);
    ByteBuffer out =
        ByteBuffer.allocate(
            Integer.BYTES + encoded.length + (Integer.BYTES + Character.BYTES) * checksums.length);
    out.putInt(encoded.length).put(encoded);
    IntStream.of(checksums).forEach(out::putInt);
    out.asCharBuffer().put(places);
    return out.array();
  }

  public static NameIndex read(byte[] file) {
    ByteBuffer in = ByteBuffer.wrap(file);
    int length = in.getInt();
    String[] lines =
        new String(file, Integer.BYTES, length, StandardCharsets.UTF_8).split("\n", -1);
    Map<String, String> families = new HashMap<>();
    for (int line = 1; line < lines.length; line++) {
      String[] names = lines[line].split(" ", -1);
      for (int genus = 1; genus < names.length; genus++) {
        families.put(names[genus], names[0]);
      }
    }
    in.position(Integer.BYTES + length);
    int[] checksums = new int[in.remaining() / (Integer.BYTES + Character.BYTES)];
    char[] places = new char[checksums.length];
    in.asIntBuffer().get(checksums);
    in.position(in.position() + Integer.BYTES * checksums.length);
    in.asCharBuffer().get(places);
    return new NameIndex(families, List.of(lines[0].split(",", -1)), checksums, places);
  }

  private Optional<String> target(String name) {
    int at = Arrays.binarySearch(checksums, checksum(name));
    return at < 0 ? Optional.empty() : Optional.of(targets.get(places[at]));
  }

  /** Whether a binomial or a genus is accepted, or is a synonym. */
  public boolean isKnown(String name) {
    return families.containsKey(name) || target(name).isPresent();
  }

  public boolean isAccepted(String name) {
    return families.containsKey(name) || target(name).filter(ITSELF::equals).isPresent();
  }

  /** Returns the family of an accepted genus, or of an old one whose species went to several. */
  public Optional<String> family(String genus) {
    return Optional.ofNullable(families.get(genus))
        .or(() -> target(genus).filter(NameIndex::isFamily));
  }

  private static boolean isFamily(String target) {
    return target.endsWith("aceae");
  }

  /** Returns the accepted genera. */
  public Set<String> genera() {
    return Collections.unmodifiableSet(families.keySet());
  }

  /**
   * Returns the accepted name. Where only its genus is kept, and the epithet has changed, the
   * written epithet stands in.
   */
  public String accepted(String genus, String epithet) {
    String written = (genus + " " + epithet).strip();
    Optional<String> own = epithet.isEmpty() ? Optional.empty() : target(written);
    String target =
        own.or(
                () ->
                    families.containsKey(genus)
                        ? Optional.of(genus)
                        : target(genus).filter(each -> !isFamily(each)))
            .orElse(ITSELF);
    if (target.equals(ITSELF)) {
      return written;
    }
    return target.contains(" ") || epithet.isEmpty() ? target : inGenus(target, epithet);
  }

  private String inGenus(String genus, String epithet) {
    String stem = ENDING.matcher(epithet).replaceFirst("");
    return Stream.concat(Stream.of(epithet), ENDINGS.stream().map(ending -> stem + ending))
        .map(each -> genus + " " + each)
        .filter(this::isAccepted)
        .findFirst()
        .orElse(genus + " " + epithet);
  }
}
