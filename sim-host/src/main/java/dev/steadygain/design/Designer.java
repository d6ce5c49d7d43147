package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.Resolutions;
import dev.steadygain.design.assumptions.Assumption;
import dev.steadygain.design.assumptions.CertifiedFilter;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.field.FieldDesign;
import dev.steadygain.design.field.FieldDesigner;
import dev.steadygain.design.kind.CandidateFilter;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.progress.Progress;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Designs a model's filter, one independent block at a time: analyse the block, design each
 * candidate, check what its bound assumes, and choose.
 */
public final class Designer {
  private final Model model;
  private final List<Candidates> blocks = new ArrayList<>();

  /** Analyses a model once, for any number of designs. */
  public Designer(Model model, Resolutions resolutions) {
    this(model, resolutions, Assumption.all());
  }

  Designer(Model model, Resolutions resolutions, List<Assumption> assumptions) {
    this.model = model;
    List<Block> parts = model.hasFields() ? List.of() : BlockPartition.of(model);
    for (Block block : parts) {
      int tableShare = BlockGains.MAX_TABLE_NUMBERS / parts.size();
      blocks.add(new Candidates(new BlockAnalysis(block, tableShare, resolutions), assumptions));
    }
  }

  /** Designs the filter that a model asks for, for converters that do not round. */
  public static Design design(Model model) {
    return new Designer(model, Resolutions.IDEAL).design();
  }

  /** Designs the filter that the model asks for, refusing one that may be unstable. */
  public Design design() {

    return design(Progress.silent());
  }

  /** The same, with the time left in those stages whose length can be foreseen. */
  public Design design(Progress progress) {
    return design(model.filter().kind(), true, progress);
  }

  /** Designs a filter to be tried in simulation, where an unproven one can do no harm. */
  public Design trial(FilterKind kind) {
    return design(kind, false, Progress.silent());
  }

  public List<PlantBlock> plant() {
    return blocks.stream().map(block -> block.analysis().plant()).toList();
  }

  private Design design(FilterKind kind, boolean strict, Progress progress) {
    if (model.hasFields()) {
      FieldDesign field = new FieldDesigner(model, progress).design(kind);
      return new Design(field.gains(), field.choices(), field.caveats(), field.cost(), List.of());
    }
    List<CertifiedFilter> certified = new ArrayList<>();
    List<BlockGains> gains = new ArrayList<>();
    List<String> choices = new ArrayList<>();
    Set<String> caveats = new LinkedHashSet<>();
    int cost = 0;
    for (Candidates block : blocks) {
      CandidateFilter filter;
      if (kind == FilterKind.AUTO) {
        int done = gains.size();
        AutoChoice choice =
            AutoChoice.of(block, share -> progress.share((done + share) / blocks.size()));
        filter = choice.filter();
        choices.add(
            (blocks.size() > 1 ? block.analysis().block().label() + ": " : "") + choice.reason());
      } else {
        filter = block.of(kind);
      }
      if (strict && filter.proof() instanceof Proof.Diverges) {
        throw block.analysis().unstable(filter.kind(), "its error bound grows without limit");
      }
      CertifiedFilter checked = block.certify(filter);
      certified.add(checked);
      gains.add(checked.gains());
      caveats.addAll(checked.caveats());
      cost += filter.cost();
    }
    return new Design(
        new Gains(model, gains, plant()), choices, List.copyOf(caveats), cost, certified);
  }
}
