# The shipped `default` of format 1, and the later keys' values that leave its search as it was.
format: 1
seed: 1
simulator: mujoco
problem: {formulation: corrected, walk_s: 10}
bounds:
  k1: [0, 0.1]
  k2: [0.3, 0.8]
  k3: [0.1, 0.6]
  k4: [0, 0.5]
  k5: [0, 0.7]
  k6: [0.2, 0.7]
  k7: [0, 0.4]
  k8: [0.05, 0.3]
  k9: [0.2, 1.2]
  k10: [0.8, 1.6]
  k11: [0.8, 1]
  k12: [0.6, 0.95]
constraints: {min_speed_m_s: null, min_foot_lift_m: 0.005, max_foot_slip: null, max_drift_m: 0.3, max_peak_torque_nm: null,
  max_peak_torque_ratio: null, max_cost_of_transport: null}
physics: {step_s: 0.01, friction: 1, torque: webots}
robustness:
  worlds: 4
  friction: [0.7, 1.6]
  servo_gain: [9, 11]
  stiff_motor_share: 0.5
  torso_mass_scale: [0.9, 1.1]
  torso_shift_m: 0.005
  parameter_noise: 0.01
  pushes: 2
  push_n: 3
  search_margin: 2
  drift_cost: 2
search: {algorithm: corco, population: 32, generations: 200, finish_share: 0.6, finish_step: 0.06, selection_trials: 150,
  walk_s: null, scout_walk_s: null, least_step: 0}
