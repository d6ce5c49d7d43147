package dev.steadygain.design;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.field.FieldDesign;
import dev.steadygain.design.field.FieldDesigner;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Designs a model's filter, one independent block at a time. */
public final class Designer {
  private final Model model;
  private final List<BlockAnalysis> benches;

  /** Analyses a model once, for any number of designs. */
  public Designer(Model model) {
    this.model = model;
    Wiring.of(model);
    List<Block> blocks = BlockPartition.of(model);
    benches = blocks.stream().map(block -> new BlockAnalysis(block, blocks.size())).toList();
  }

  /** Designs the filter that the model asks for, refusing one that may be unstable. */
  public static Design design(Model model) {
    if (model.hasFields()) {
      Wiring.of(model);
      FieldDesign field = new FieldDesigner(model).design(model.filter().kind());
      return new Design(field.gains(), field.choices(), field.caveats(), field.cost());
    }
    return new Designer(model).design(model.filter().kind(), true);
  }

  /** Designs a filter to be tried in simulation, where an unproven one can do no harm. */
  public Design trial(FilterKind kind) {
    return design(kind, false);
  }

  public List<PlantBlock> plant() {
    return benches.stream().map(BlockAnalysis::plant).toList();
  }

  private Design design(FilterKind kind, boolean strict) {
    List<BlockGains> blocks = new ArrayList<>();
    List<String> choices = new ArrayList<>();
    Set<String> caveats = new LinkedHashSet<>();
    int cost = 0;
    for (BlockAnalysis bench : benches) {
      CandidateFilter draft;
      if (kind == FilterKind.AUTO) {
        AutoChoice choice = AutoChoice.of(bench);
        draft = choice.draft();
        choices.add((benches.size() > 1 ? bench.block().label() + ": " : "") + choice.reason());
      } else {
        draft = bench.draft(kind);
      }
      if (strict && draft.proof() instanceof Proof.Diverges) {
        throw bench.unstable(draft.kind(), "its error bound grows without limit");
      }
      CandidateFilter.Finished finished = draft.finish().get();
      blocks.add(finished.gains());
      if (draft.proof().objection() != null) {
        caveats.add(
            "No upper bound for " + bench.block().label() + ": " + draft.proof().objection());
      }
      caveats.addAll(finished.caveats());
      cost += draft.cost();
    }
    return new Design(new Gains(model, blocks, plant()), choices, List.copyOf(caveats), cost);
  }
}
