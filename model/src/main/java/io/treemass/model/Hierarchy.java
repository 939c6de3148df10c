package io.treemass.model;

import io.treemass.model.json.Setting;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What makes a model differ by taxon and site: the estimates of a world prior, and any felled trees
 * that have sharpened it. The model's own equation is then only that of an unknown tree. This class
 * carries the content, and the priors module reads it.
 */
public final class Hierarchy {
  /** The key of the felled trees. */
  public static final String FELLED = "felled";

  private final Setting content;
  private @Nullable Object reading;

  private Hierarchy(Setting content) {
    this.content = content;
  }

  /** Takes the block that a model file has. It must not change afterwards. */
  public static Hierarchy of(Setting content) {
    return new Hierarchy(content);
  }

  /** Returns that block. */
  public Setting content() {
    return content;
  }

  /** Whether trees of one site have been added, which is then the model's own. */
  public boolean isCalibrated() {
    return content.find(FELLED).isPresent();
  }

  /**
   * Returns the format of a file that holds it. Readers of format 2 know felled trees only, and no
   * synonyms or small stems.
   */
  int format() {
    return content.find("accepted_names").isPresent()
            || content.find(FELLED).flatMap(site -> site.find("factors")).isPresent()
        ? 3
        : 2;
  }

  /** Returns the content as a reader understands it, which is worked out once. */
  public synchronized <T> T read(Class<T> kind, Function<Setting, T> reader) {
    if (!kind.isInstance(reading)) {
      reading = reader.apply(content);
    }
    return Objects.requireNonNull(kind.cast(reading));
  }
}
