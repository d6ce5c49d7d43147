package dev.steadygain.bench;

import static org.ejml.dense.row.CommonOps_DDRM.addEquals;
import static org.ejml.dense.row.CommonOps_DDRM.invert;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multAdd;
import static org.ejml.dense.row.CommonOps_DDRM.multTransB;

import org.ejml.data.DMatrixRMaj;

/** A Kalman filter in EJML's procedural interface, with every matrix allocated beforehand. */
sealed class EjmlKalman implements Stepper {
  final DMatrixRMaj x;
  final DMatrixRMaj f;

  private final DMatrixRMaj q;
  private final DMatrixRMaj h;
  private final DMatrixRMaj r;
  private final DMatrixRMaj p;
  private final DMatrixRMaj moved;
  private final DMatrixRMaj fp;
  private final DMatrixRMaj ph;
  private final DMatrixRMaj hp;
  private final DMatrixRMaj s;
  private final DMatrixRMaj gain;
  private final DMatrixRMaj innovation;

  EjmlKalman(LinearModel model) {
    f = model.f().getDDRM();
    q = model.q().getDDRM();
    h = model.h().getDDRM();
    r = model.r().getDDRM();
    p = model.p().getDDRM();
    x = new DMatrixRMaj(model.states(), 1);
    moved = x.createLike();
    fp = p.createLike();
    ph = new DMatrixRMaj(model.states(), model.sensors());
    hp = h.createLike();
    s = r.createLike();
    gain = ph.createLike();
    innovation = new DMatrixRMaj(model.sensors(), 1);
  }

  @Override
  public final double pass(double[][] samples) {
    double squares = 0;
    for (double[] row : samples) {
      predict();
      correct(row);
      squares += x.data[0] * x.data[0];
    }
    return squares;
  }

  void move() {
    mult(f, x, moved);
    x.setTo(moved);
  }

  private void predict() {
    move();
    mult(f, p, fp);
    multTransB(fp, f, p);
    addEquals(p, q);
  }

  private void correct(double[] row) {
    System.arraycopy(row, 0, innovation.data, 0, row.length);
    multAdd(-1, h, x, innovation);
    multTransB(p, h, ph);
    mult(h, ph, s);
    addEquals(s, r);
    invert(s);
    mult(ph, s, gain);
    multAdd(gain, innovation, x);
    mult(h, p, hp);
    multAdd(-1, gain, hp, p);
  }

  /** The pendulum's extended filter: the midpoint rule, and the Jacobian at each estimate. */
  static final class Pendulum extends EjmlKalman {
    private static final double PERIOD = 0.005;

    Pendulum(LinearModel model) {
      super(model);
    }

    @Override
    void move() {
      double angle = x.data[0];
      double speed = x.data[1];
      double halfway = speed + PERIOD / 2 * (-9.81 * Math.sin(angle) - 0.2 * speed);
      x.data[0] += PERIOD * halfway;
      x.data[1] += PERIOD * (-9.81 * Math.sin(angle + PERIOD / 2 * speed) - 0.2 * halfway);
      f.set(1, 0, -9.81 * PERIOD * Math.cos(angle));
    }
  }
}
