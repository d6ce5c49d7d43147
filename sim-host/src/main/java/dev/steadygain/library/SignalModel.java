package dev.steadygain.library;

import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.wiring.WiredDesigner;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model of a signal and its sensors, loaded from a model file or built in code.
 *
 * <pre>{@code
 * SignalModel model = SignalModel.atRate(100)
 *     .state("level").set("noise", 0.02)
 *     .sensor("probe").set("reads", "level").set("noise_sd", 0.01)
 *     .build();
 * Filter filter = model.design().newFilter();
 * }</pre>
 *
 * <p>Instances are immutable. Whatever is wrong with a model is thrown as an {@link
 * dev.steadygain.error.InputException}, whose message names the cause and the cure.
 */
public final class SignalModel {
  private final ModelFile file;
  private final Map<String, Double> overrides;
  private final @Nullable FilterKind kind;
  private final Model model;

  SignalModel(ModelFile file, Map<String, Double> overrides, @Nullable FilterKind kind) {
    this.file = file;
    this.overrides = overrides;
    this.kind = kind;
    model = kind == null ? file.model(overrides) : file.model(overrides).withFilter(kind);
  }

  /**
   * Reads a model file.
   *
   * @param file the TOML file
   * @return its model
   */
  public static SignalModel load(Path file) {
    return new SignalModel(ModelFile.read(file), Map.of(), null);
  }

  /**
   * Reads the text of a model file.
   *
   * @param toml the text
   * @return its model
   */
  public static SignalModel parse(String toml) {
    return new SignalModel(ModelFile.parse("model", toml), Map.of(), null);
  }

  /**
   * Starts building a model in code.
   *
   * @param rate the samples a second
   * @return a builder with no states yet
   */
  public static ModelBuilder atRate(double rate) {
    return new ModelBuilder(rate);
  }

  /**
   * Overrides a parameter, as {@code --set} does.
   *
   * @param name a parameter of the model, or {@code rate}
   * @param value its new value
   * @return the changed model
   */
  public SignalModel with(String name, double value) {
    Map<String, Double> changed = new LinkedHashMap<>(overrides);
    changed.put(name, value);
    return new SignalModel(file, changed, kind);
  }

  /**
   * Overrides the kind of filter, as {@code --filter} does.
   *
   * @param filter a kind, such as {@code "sskf"}
   * @return the changed model
   */
  public SignalModel withFilter(String filter) {
    return new SignalModel(file, overrides, FilterKind.parse(filter));
  }

  /**
   * Works out the gains and proves their bounds. This can take seconds; do it once.
   *
   * @return the designed filter
   */
  public FilterDesign design() {
    return new FilterDesign(WiredDesigner.of(model).design());
  }
}
