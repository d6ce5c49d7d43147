package dev.steadygain.design.analysis;

import dev.steadygain.expression.DomainCheck;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Splits a model into groups of states that share no drift, sensor or noise with one another. */
public final class BlockPartition {
  private final Model model;
  private final List<String> names;
  private final int[] group;

  private BlockPartition(Model model) {
    this.model = model;
    names = model.stateNames();
    group = IntStream.range(0, names.size()).toArray();
  }

  /** Returns the blocks in the order of their first states. A block may have no sensor. */
  public static List<Block> of(Model model) {
    BlockPartition blocks = new BlockPartition(model);
    blocks.checkDomains();
    blocks.joinRelated();
    return Arrays.stream(blocks.group).distinct().mapToObj(blocks::block).toList();
  }

  private void checkDomains() {
    for (State state : model.states()) {
      undefined(state.dynamics())
          .ifPresent(
              complaint -> {
                throw model.error(state, model.dynamicsKey(), complaint);
              });
    }
    for (Sensor sensor : model.observations()) {
      undefined(sensor.reads())
          .ifPresent(
              complaint -> {
                throw model.error(sensor, "reads", complaint);
              });
    }
  }

  private Optional<String> undefined(Expression expression) {
    return DomainCheck.undefinedPart(expression, names, model::rangeOf)
        .filter(part -> !isLeftToTheStart(part))
        .map(
            part ->
                "holds "
                    + part.text()
                    + ", which is not defined for all values of "
                    + String.join(" and ", part.variables())
                    + ". Give a range = [low, high] over which it is.")
        .or(
            () ->
                DomainCheck.undefinedPart(expression, List.of(Model.TIME), model::rangeOf)
                    .map(
                        part ->
                            "holds "
                                + part.text()
                                + ", which is not defined for every t from 0 on. Keep its argument"
                                + " in bounds with min or max."));
  }

  /**
   * No ranges keep a distance or a norm of several states from zero, though a start far from it
   * does. Its slopes are infinite, so such a model gets no bound.
   */
  private boolean isLeftToTheStart(Expression part) {
    List<State> used = model.states().stream().filter(state -> part.uses(state.name())).toList();
    return used.size() > 1
        && used.stream().allMatch(state -> state.initial() != null)
        && (!used.stream().allMatch(State::hasFixedStart)
            || Double.isFinite(
                part.evaluate(
                    name ->
                        names.contains(name)
                            ? model.states().get(names.indexOf(name)).start()
                            : model.rangeOf(name).clamp(1))));
  }

  private void joinRelated() {
    for (int i = 0; i < names.size(); i++) {
      State state = model.states().get(i);
      join(i, state.dynamics());
      join(i, state.linearDynamics());
      for (Expression strength : state.noise().values()) {
        join(i, strength);
      }
      for (int other = 0; other < i; other++) {
        Set<String> shared = new HashSet<>(state.noise().keySet());
        shared.remove(State.OWN_NOISE);
        if (!Collections.disjoint(shared, model.states().get(other).noise().keySet())) {
          join(i, other);
        }
      }
    }
    for (Sensor sensor : model.observations()) {
      join(firstRead(sensor), sensor.reads());
      join(firstRead(sensor), sensor.noiseSd());
      join(firstRead(sensor), sensor.linearReads());
    }
  }

  private int firstRead(Sensor sensor) {
    return sensor.reads().variables().stream()
        .mapToInt(names::indexOf)
        .filter(i -> i >= 0)
        .findFirst()
        .orElseThrow();
  }

  private void join(int state, @Nullable Expression expression) {
    if (expression != null) {
      expression.variables().stream()
          .filter(names::contains)
          .forEach(name -> join(state, names.indexOf(name)));
    }
  }

  private void join(int a, int b) {
    int kept = Math.min(group[a], group[b]);
    int merged = Math.max(group[a], group[b]);
    Arrays.setAll(group, i -> group[i] == merged ? kept : group[i]);
  }

  private Block block(int label) {
    int[] states = IntStream.range(0, group.length).filter(i -> group[i] == label).toArray();
    List<Sensor> observations = model.observations();
    int[] sensors =
        IntStream.range(0, observations.size())
            .filter(j -> group[firstRead(observations.get(j))] == label)
            .toArray();
    return new Block(model, states, sensors);
  }
}
