format: 4
seed: 1
simulator: mujoco
gait: table-xi
robot: nao-webots
problem:
  formulation: corrected
  walk_s: 1.0
  sway_rise_s: 0.4
bounds:
  k1: [0.0, 0.1]
  k2: [0.0, 0.4]
  k3: [0.1, 0.5]
  k4: [0.0, 0.4]
  k5: [0.5, 0.7]
  k6: [0.0, 0.2]
  k7: [0.1, 0.5]
  k8: [0.0, 0.1]
  k9: [0.0, 1.0]
  k10: [1.0, 1.8]
  k11: [0.2, 1.0]
  k12: [0.5, 1.0]
own_measures: []
objective: null
constraints:
  min_speed_m_s: null
  min_foot_lift_m: null
  max_foot_slip: null
  max_drift_m: null
  max_peak_torque_nm: null
  max_peak_torque_ratio: null
  max_cost_of_transport: null
  min_sole_gap_m: null
cpg:
  model: hopf
  rise_time: 0.28
  adaptation_time: 0.4977
  weight: 2.0
  adaptation: 2.5
control:
  period_s: 0.02
  delay_s: [0.02, 0.04]
physics:
  step_s: 0.01
  friction: 1.0
  torque: webots
  slope_deg: 0.0
  rough_m: 0.0
robustness:
  worlds: 3
  friction: [0.7, 1.6]
  servo_gain: [9.0, 11.0]
  floor_hardness: [0.96, 0.993]
  slope_deg: null
  rough_m: null
  torso_mass_scale: [0.9, 1.1]
  torso_shift_m: 0.005
  zero_error_deg: 1.0
  parameter_noise: 0.01
  pushes: 2
  push_n: 3.0
  search_margin: 3.0
  search_hardness: [0.965, 0.995]
  drift_cost: 3.0
steering:
  forward_m_s: 0.83
  backward_m_s: 0.5
  sideways_m_s: 0.29
  turn_rad_s: 1.75
search:
  algorithm: corco
  options:
    rough_search: false
  population: 8
  generations: 8
  walk_s: 4.0
  step_s: null
  scout_walk_s: 3.0
  scout_drift_cost: 0.0
  scout_fall_cost: 0.15
  finish_share: 0.5
  finish_step: 0.075
  least_step: 0.0
  trial_share: 0.5
  selection_trials: 4
start_from: null
versions:
  python: 3.11.7
  gait_opt: 0.4.0
  numpy: 2.4.6
  scipy: 1.17.1
  mujoco: 4.2.0
  panda3d: 1.10.16
