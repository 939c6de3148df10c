package io.treemass.mcmc;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.Covariance;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How to sample. The defaults tune themselves and run until converged. Immutable. */
public final class SamplerSettings {
  static final int TARGET_ESS = 2000;

  private static final int MOST_CHAINS = 64;

  private int chains = 4;
  private @Nullable Integer draws;
  private int maxDraws = 200_000;
  private int targetEss = TARGET_ESS;
  private int thin = 1;
  private @Nullable Integer warmup;
  private Proposal proposal = Proposal.MIXED;
  private @Nullable Covariance proposalCovariance;

  /** The moves that a chain makes. */
  public enum Proposal {
    /** Random-walk and independence moves, in a share chosen during warm-up. */
    MIXED,
    /** Random-walk moves alone, as in Zell et al. (2014). */
    RANDOM_WALK;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private SamplerSettings() {}

  /** Returns the defaults: four chains of mixed moves, run until converged. */
  public static SamplerSettings defaults() {
    return new SamplerSettings();
  }

  private SamplerSettings changed(Consumer<SamplerSettings> change) {
    SamplerSettings copy = new SamplerSettings();
    copy.chains = chains;
    copy.draws = draws;
    copy.maxDraws = maxDraws;
    copy.targetEss = targetEss;
    copy.thin = thin;
    copy.warmup = warmup;
    copy.proposal = proposal;
    copy.proposalCovariance = proposalCovariance;
    change.accept(copy);
    return copy;
  }

  private static int checked(String what, int value, int least, int most) {
    if (value < least || value > most) {
      throw new BadInputException(
          String.format(
              Locale.ROOT, "%s must be from %d to %,d, not %,d.", what, least, most, value));
    }
    return value;
  }

  /** Sets the number of chains. */
  public SamplerSettings withChains(int count) {
    return changed(copy -> copy.chains = checked("chains", count, 1, MOST_CHAINS));
  }

  /** Keeps exactly this many draws in each chain, converged or not. */
  public SamplerSettings withDraws(int perChain) {
    return changed(copy -> copy.draws = checked("draws", perChain, 1, Sampler.MOST_VALUES));
  }

  /** Sets the draws in each chain at which a run that has not converged gives up. */
  public SamplerSettings withMaxDraws(int perChain) {
    return changed(copy -> copy.maxDraws = checked("max_draws", perChain, 1, Sampler.MOST_VALUES));
  }

  /** Sets the effective sample size at which a run without a given length stops. */
  public SamplerSettings withTargetEss(int size) {
    return changed(
        copy -> copy.targetEss = checked("ess", size, ParameterSummary.LEAST_ESS, 1_000_000));
  }

  int targetEss() {
    return targetEss;
  }

  /** Keeps one step in every so many. */
  public SamplerSettings withThin(int every) {
    return changed(copy -> copy.thin = checked("thin", every, 1, 100_000));
  }

  /** Makes warm-up last exactly this many steps, tuning included. */
  public SamplerSettings withWarmup(int steps) {
    return changed(copy -> copy.warmup = checked("warmup", steps, 0, 100_000_000));
  }

  /** Sets the moves. */
  public SamplerSettings withProposal(Proposal moves) {
    if (moves == Proposal.MIXED && proposalCovariance != null) {
      throw new BadInputException(
          "a given proposal_covariance is for the random walk alone. Set \"proposal\":"
              + " \"random-walk\", or remove it.");
    }
    return changed(copy -> copy.proposal = moves);
  }

  /** Turns tuning off: every step is normal with this covariance, on the parameters' own scale. */
  public SamplerSettings withProposalCovariance(Covariance covariance) {
    if (!covariance.isDefinite()) {
      throw new BadInputException(
          "the proposal covariance is singular, so the chain could not move in every direction."
              + " Give every parameter a variance.");
    }
    return changed(copy -> copy.proposalCovariance = covariance).withProposal(Proposal.RANDOM_WALK);
  }

  /** Reads a config's {@code sampler} block. */
  public static SamplerSettings read(Setting block) {
    block.allow(
        "chains", "draws", "max_draws", "ess", "thin", "warmup", "proposal", "proposal_covariance");
    SamplerSettings settings =
        block.apply("chains", defaults(), (before, value) -> before.withChains(value.count(1)));
    settings = block.apply("draws", settings, (before, value) -> before.withDraws(value.count(1)));
    settings =
        block.apply("max_draws", settings, (before, value) -> before.withMaxDraws(value.count(1)));
    settings =
        block.apply("ess", settings, (before, value) -> before.withTargetEss(value.count(1)));
    settings = block.apply("thin", settings, (before, value) -> before.withThin(value.count(1)));
    settings =
        block.apply("warmup", settings, (before, value) -> before.withWarmup(value.count(0)));
    settings =
        block.apply(
            "proposal_covariance",
            settings,
            (before, value) -> before.withProposalCovariance(Covariance.read(value)));
    return block.apply(
        "proposal",
        settings,
        (before, value) -> before.withProposal(value.choice(List.of(Proposal.values()))));
  }

  /** Writes the {@code sampler} block, defaults included. */
  public ObjectNode json() {
    ObjectNode block =
        JsonText.object()
            .put("chains", chains)
            .put(draws == null ? "max_draws" : "draws", draws == null ? maxDraws : draws)
            .put("thin", thin);
    if (draws == null) {
      block.put("ess", targetEss);
    }
    warmup().ifPresent(steps -> block.put("warmup", steps));
    block.put("proposal", proposal.toString());
    proposalCovariance()
        .ifPresent(covariance -> block.set("proposal_covariance", covariance.json()));
    return block;
  }

  int chains() {
    return chains;
  }

  Optional<Integer> draws() {
    return Optional.ofNullable(draws);
  }

  int maxDraws() {
    return maxDraws;
  }

  int thin() {
    return thin;
  }

  Optional<Integer> warmup() {
    return Optional.ofNullable(warmup);
  }

  Proposal proposal() {
    return proposal;
  }

  Optional<Covariance> proposalCovariance() {
    return Optional.ofNullable(proposalCovariance);
  }
}
