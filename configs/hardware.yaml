format: 1
seed: 1
simulator: mujoco
problem:
  formulation: corrected
  walk_s: 10
bounds:
  k1: [0, 0.5]
  k2: [0, 1]
  k3: [0, 1]
  k4: [0, 1.5]
  k5: [0, 1.5]
  k6: [0, 1]
  k7: [0, 1]
  k8: [0, 0.5]
  k9: [0, 1]
  k10: [0, 2]
  k11: [0.1, 1]
  k12: [0.3, 1.5]
constraints:
  min_speed_m_s: null
  min_foot_lift_m: 0.005
  max_foot_slip: null
  max_drift_m: 0.3
  max_peak_torque_nm: null
  max_peak_torque_ratio: null
  max_cost_of_transport: null
physics:
  step_s: 0.01
  friction: 1
robustness:
  worlds: 3
  friction: [0.7, 1.6]
  servo_gain: [9.5, 10.5]
  torso_mass_scale: [0.9, 1.1]
  torso_shift_m: 0.005
  parameter_noise: 0.01
  pushes: 2
  push_n: 3
  search_margin: 2
  drift_cost: 1
search:
  algorithm: corco
  population: 40
  generations: 300
  finish_share: 0.5
  finish_step: 0.08
  selection_trials: 96
