package dev.steadygain.design.field;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import dev.steadygain.field.GridModes;
import dev.steadygain.filter.FieldAccess;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Field;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Kappa;
import dev.steadygain.model.Model;
import dev.steadygain.progress.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Designs the filter for a model's fields. A small system of the slowest modes comes first: it
 * finds a hidden mode at once, and tells how much work the whole would be.
 */
public final class FieldDesigner {
  /** The most free values for the optimal gain and for a proof, which hold their square. */
  static final int MAX_CERTIFIED = 2700;

  /** About a minute of multiplications. */
  private static final double MAX_WORK = 2e11;

  // How many modes make the first system, and stand for a grid too large to certify.
  private static final int PILOT_SIZE = 100;
  private static final int STAND_IN_SIZE = 800;
  private static final int AUTO_MODES_SIZE = 256;

  /** How far a wrong start must shrink before the errors count as settled. */
  public static final double FORGOTTEN = 1e-3;

  private final Model model;
  private final Progress progress;
  private final FieldSlopes slopes;
  private final List<GridModes> grids;
  private final FieldGains.Stepping stepping;
  private final int values;
  private final int lastingModes;
  private final double pilotRadius;
  private final boolean certifiable;
  private @Nullable LinearFields fields;
  private double @Nullable [][] optimum;

  /** Analyses a model once, for any number of designs. */
  public FieldDesigner(Model model) {
    this(model, Progress.silent());
  }

  public FieldDesigner(Model model, Progress progress) {
    this.model = model;
    this.progress = progress;
    if (model.filter().kappa() instanceof Kappa.Decay) {
      throw filterError("decay", "does not go with a field, whose gain is constant. Use kappa.");
    }
    slopes = new FieldSlopes(model);
    stepping = FieldSteps.of(model, slopes);
    grids = model.fields().stream().map(GridModes::new).toList();
    values = model.fields().stream().mapToInt(Field::freeNodes).sum();
    lastingModes = lastingModes();
    if (sizeOf(lastingModes) > STAND_IN_SIZE) {
      throw model.error(
          model.fields().get(0),
          "drift",
          "lets "
              + sizeOf(lastingModes)
              + " patterns of the field last or grow, more than any probes could see. Add a loss,"
              + " as in \"(20 - "
              + model.fieldNames().get(0)
              + ")/300\", or raise diffusion.");
    }
    LinearFields pilot = linear(Math.max(lastingModes, perAxis(PILOT_SIZE)));
    double[][] predicted = SteadyCovariance.optimal(pilot.system, 1).orElseThrow(this::hidden);
    pilotRadius = pilot.system.spectralRadius(pilot.system.kalmanGain(predicted), 1e-9);
    int width = slopes.blockWidth() == 0 ? values : slopes.blockWidth();
    certifiable =
        values <= (slopes.blockWidth() == 0 ? FieldSlopes.MAX_DENSE : MAX_CERTIFIED)
            && SteadyCovariance.work(values, width, model.sensors().size(), pilotRadius)
                <= MAX_WORK;
    if (pilot.isWhole()) {
      fields = pilot;
      optimum = predicted;
    }
  }

  /** Returns how many modes along each axis hold all that do not decay by themselves. */
  private int lastingModes() {
    FieldBasis none = new FieldBasis(grids, 0);
    return none.omitted().stream()
        .filter(mode -> stepping.slopes()[mode.field()] + none.rate(mode) >= 0)
        .mapToInt(mode -> mode.order() + 1)
        .max()
        .orElse(0);
  }

  private int sizeOf(int perAxis) {
    return model.fields().stream()
        .mapToInt(
            field -> Math.min(perAxis, field.freeCount(0)) * Math.min(perAxis, field.freeCount(1)))
        .sum();
  }

  /** Returns the most modes along each axis that make a state of at most this size. */
  private int perAxis(int size) {
    int count = 1;
    while (sizeOf(count + 1) <= size && sizeOf(count) < values) {
      count++;
    }
    return count;
  }

  private LinearFields linear(int perAxis) {
    return new LinearFields(model, slopes, new FieldBasis(grids, perAxis));
  }

  LinearFields fields() {
    if (fields == null) {
      fields = linear(certifiable ? Field.MAX_NODES_ALONG : perAxis(STAND_IN_SIZE));
    }
    return fields;
  }

  /** Returns the least covariance before a sample. */
  private double[][] optimum() {
    if (optimum == null) {
      ModalSystem system = fields().system;
      progress.stage("Finding the best gain");
      optimum =
          SteadyCovariance.optimal(system, pilotRadius, progress::share).orElseThrow(this::hidden);
      progress.stage("Bounding the error");
    }
    return optimum;
  }

  private InputException hidden() {
    Field still =
        model.fields().stream().filter(field -> field.noise() == 0).findFirst().orElse(null);
    return model.error(
        model.fields().get(0),
        "drift",
        "leaves a pattern that never dies away and that no probe sees, so its error would grow for"
            + " ever. Move a probe off the lines of symmetry, or add one."
            + (still == null
                ? ""
                : " Or the pattern is in " + still.name() + ", which then needs a noise above 0."));
  }

  private InputException filterError(String key, String complaint) {
    return model.origin().section("filter").error(key, complaint);
  }

  public FieldDesign design(FilterKind asked) {
    if (!List.of(FilterKind.AUTO, FilterKind.SSKF, FilterKind.REDUCED).contains(asked)) {
      throw new InputException(
          "The filter " + asked.word() + " is for states. For a field use sskf, or reduced.");
    }
    int modes = model.filter().modes();
    FilterKind kind = asked;
    List<String> choices = new ArrayList<>();
    if (asked == FilterKind.AUTO) {
      kind = modes == 0 && certifiable ? FilterKind.SSKF : FilterKind.REDUCED;
      if (modes > 0) {
        choices.add("reduced, because the model gives modes.");
      } else if (certifiable) {
        choices.add(
            "sskf, because its gain is the best for the field, and costs the board no more than"
                + " another.");
      } else {
        modes = Math.max(lastingModes, perAxis(AUTO_MODES_SIZE));
        choices.add("reduced with modes = " + modes + ", because " + tooLarge() + ".");
      }
    }
    if (!certifiable && (kind == FilterKind.SSKF || modes == 0)) {
      throw new InputException(
          "The filter "
              + kind.word()
              + " cannot be designed, because "
              + tooLarge()
              + ". Write kind = \"reduced\" and modes = "
              + Math.max(lastingModes, perAxis(PILOT_SIZE))
              + " under [filter], or use a coarser grid.");
    }
    return certified(kind, modes, choices);
  }

  private String tooLarge() {
    int most = slopes.blockWidth() == 0 ? FieldSlopes.MAX_DENSE : MAX_CERTIFIED;
    return values > most
        ? "the grid has " + values + " free values, and the limit for the best gain is " + most
        : "the best gain for "
            + values
            + " free values at this rate would take many minutes to find";
  }

  /** Returns the gain in modes, before κ. */
  double[][] gain(FilterKind kind, int modes) {
    if (kind == FilterKind.SSKF) {
      return fields().system.kalmanGain(optimum());
    }
    if (modes == 0) {
      return ReducedGains.ofProbes(fields()).orElseThrow(() -> unstable(0));
    }
    if (modes < lastingModes) {
      throw filterError(
          "modes",
          "leaves out a pattern that does not die away by itself. Write "
              + lastingModes
              + " or more.");
    }
    if (sizeOf(modes) > STAND_IN_SIZE) {
      throw filterError(
          "modes",
          "keeps "
              + sizeOf(modes)
              + " modes in all, and the limit is "
              + STAND_IN_SIZE
              + ". Write "
              + perAxis(STAND_IN_SIZE)
              + " or fewer; 5 is enough for most.");
    }
    return ReducedGains.ofModes(fields(), modes).orElseThrow(() -> unstable(modes));
  }

  private InputException unstable(int modes) {
    return new InputException(
        "The filter would let its error grow without limit on this field. "
            + (kappa() < 1 ? "Raise kappa, or use" : modes > 0 ? "Raise modes, or use" : "Use")
            + " kind = \"sskf\" with no kappa.");
  }

  /** Returns the factor on the gain, or the highest that it can be tuned to. */
  private double kappa() {
    Kappa kappa = model.filter().kappa();
    return kappa instanceof Kappa.Adaptive adaptive
        ? adaptive.high()
        : ((Kappa.Fixed) kappa).value();
  }

  private FieldDesign certified(FilterKind kind, int modes, List<String> choices) {
    LinearFields linear = fields();
    ModalSystem system = linear.system;
    double[][] gain = LargeMatrices.scaled(kappa(), gain(kind, modes));
    double radius = system.spectralRadius(gain, 1e-12);
    boolean optimal = kind == FilterKind.SSKF && kappa() == 1;
    progress.stage("Finding the gain's error");
    Optional<double[][]> settled =
        !(radius < 1.001)
            ? Optional.empty()
            : optimal
                ? Optional.of(optimum())
                : SteadyCovariance.of(system, gain, radius, progress::share);
    progress.stage("Bounding the error");
    double[][] predicted = settled.orElseThrow(() -> unstable(modes));
    double[][] corrected = system.correct(LargeMatrices.copy(predicted), gain);
    double[] variances = linear.variances(corrected);
    FieldProof proof = new FieldProof(linear, slopes, gain, radius, variances);
    double[] lower =
        proof.lower(
            () ->
                optimal
                    ? variances
                    : linear.variances(system.correctOptimally(LargeMatrices.copy(optimum()))));
    double[][] taps = linear.tapCovariance(corrected);
    FieldGains.Errors errors =
        LossDirections.errors(
            linear,
            gain,
            LargeMatrices.product(system.c(), predicted),
            linear.basis.means(variances),
            taps,
            proof.scales(taps));
    long settling =
        (long)
            Math.min(
                1e15,
                Math.ceil(StrictMath.log(FORGOTTEN) / StrictMath.log(Math.min(radius, 1 - 1e-15))));
    FieldSteps.Refined refined =
        FieldSteps.refine(
            model,
            new FieldGains(
                kind,
                stepping,
                linear.basis.toNodes(gain),
                proof.sd(),
                lower,
                proof.upper(),
                Math.max(1, settling),
                errors));
    List<String> caveats = new ArrayList<>(proof.caveats());
    FieldGains designed = refined.gains();
    if (refined.error() > 2 * FieldSteps.NEGLIGIBLE) {
      designed = designed.withoutUpper();
      caveats.add(
          "No upper bound: even "
              + designed.stepping().substeps()
              + " sub-steps add an error of "
              + NumberText.brief(refined.error())
              + " times the one shown. Raise the rate, or check that noise is not too small.");
    }
    if (kind == FilterKind.REDUCED && modes == 0) {
      caveats.add(
          "Without modes, reduced corrects only the nodes round each probe. sskf costs the board"
              + " the same.");
    }
    if (errors.transition().length == 0) {
      caveats.add(
          "After a lost sample the _sd columns are empty until the filter has settled again, as a"
              + " board could not follow their growth at this rate and with so many probes.");
    }
    Gains gains = new Gains(model, designed);
    return new FieldDesign(
        gains,
        choices,
        caveats,
        (int) Math.min(Integer.MAX_VALUE, FieldAccess.cost(Filter.of(gains))));
  }
}
