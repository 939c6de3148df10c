package io.treemass.priors;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.BiomassModel;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.NoticeJson;
import io.treemass.model.json.Setting;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import java.util.List;

/**
 * What a calibration inherits from the model that its priors were made of, besides the priors.
 *
 * @param notices whatever made that model doubtful
 */
public record PriorOrigin(List<Notice> notices) {
  /** The origin of priors that come from no model. */
  public static final PriorOrigin NONE = new PriorOrigin(List.of());

  /** Copies the notices. */
  public PriorOrigin {
    notices = List.copyOf(notices);
  }

  static PriorOrigin of(BiomassModel model) {
    // That nothing had been felled is no longer true once the model is calibrated.
    return new PriorOrigin(
        model.notices().stream()
            .filter(notice -> !notice.is(NoticeCode.PRIORS_ALONE))
            .map(notice -> notice.at("The prior's model"))
            .toList());
  }

  /** Reads a config's {@code prior_origin} block. */
  public static PriorOrigin read(Setting block) {
    return new PriorOrigin(
        block.allow("notices").find("notices").map(NoticeJson::read).orElse(List.of()));
  }

  /** Writes the block, which is empty if nothing is inherited. */
  public ObjectNode json() {
    return notices.isEmpty()
        ? JsonText.object()
        : JsonText.object().set("notices", NoticeJson.write(notices));
  }

  /** Passes the inheritance on to a model that was made from the priors. */
  public BiomassModel passTo(BiomassModel model) {
    return model.withNotices(notices);
  }
}
