# The shipped `default` of format 2.
format: 2
seed: 1
simulator: mujoco
gait: table-xi
robot: nao
problem:
  formulation: corrected
  walk_s: 10
constraints:
  min_speed_m_s: null
  min_foot_lift_m: 0.005
  max_foot_slip: null
  max_drift_m: 0.3
  max_peak_torque_nm: null
  max_peak_torque_ratio: null
  max_cost_of_transport: null
  min_sole_gap_m: null
physics:
  step_s: 0.01
  friction: 1
  torque: webots
robustness:
  worlds: 7
  friction: [0.7, 1.6]
  servo_gain: [9, 11]
  floor_hardness: [0.96, 0.993]
  torso_mass_scale: [0.9, 1.1]
  torso_shift_m: 0.005
  parameter_noise: 0.01
  pushes: 2
  push_n: 3
  search_margin: 3
  drift_cost: 2
steering:
  forward_m_s: 0.83
  backward_m_s: 0.5
  sideways_m_s: 0.29
  turn_rad_s: 1.75
search:
  algorithm: corco
  population: 48
  generations: 120
  walk_s: 5
  scout_walk_s: 3
  finish_share: 0.25
  finish_step: 0.075
  least_step: 0
  selection_trials: 100
