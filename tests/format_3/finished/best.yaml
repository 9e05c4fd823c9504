format: 3
measured_for: xcc030531d905  # If a parameter changes, its figures are ignored.
parameters:
  k1: 0.08918386387600474
  k2: 0.11796633315978905
  k3: 0.427921949364341
  k4: 0.16880088104997093
  k5: 0.6603625839585033
  k6: 0.03602233336484006
  k7: 0.27718287753001597
  k8: 0.09874985160906423
  k9: 0.5502806045639226
  k10: 1.4805670709198404
  k11: 0.9927045370151182
  k12: 0.9021029531045502
calibration: null
results:
  distance_m: 0.026237210242269132
  finished: true
  stages:
  - algorithm: corco
    generations: 4
    episodes: 32
    score: 0.034912383048889425
    distance_m: 0.034912383048889425
  - algorithm: cma-es
    generations: 4
    episodes: 96
    score: 0.023567551967337213
    distance_m: 0.025140582400449835
  trials:
    distances_m: [0.035, 0.033, 0.025]
    sideways_m: [-0.007, -0.004, -0.001]
    fell: [false, false, false]
    blow_ups: 0
  steering: null
config:
  format: 3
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
    rise_time: 0.28
    adaptation_time: 0.4977
    weight: 2.0
    adaptation: 2.5
    drive: 1.0
  control:
    period_s: 0.02
    delay_s: [0.02, 0.04]
  physics:
    step_s: 0.01
    friction: 1.0
    torque: webots
  robustness:
    worlds: 3
    friction: [0.7, 1.6]
    servo_gain: [9.0, 11.0]
    floor_hardness: [0.96, 0.993]
    torso_mass_scale: [0.9, 1.1]
    torso_shift_m: 0.005
    parameter_noise: 0.01
    pushes: 2
    push_n: 3.0
    search_margin: 3.0
    drift_cost: 3.0
  steering:
    forward_m_s: 0.83
    backward_m_s: 0.5
    sideways_m_s: 0.29
    turn_rad_s: 1.75
  search:
    algorithm: corco
    options: {}
    population: 8
    generations: 8
    walk_s: 5.0
    scout_walk_s: 3.0
    scout_drift_cost: 0.0
    finish_share: 0.5
    finish_step: 0.075
    least_step: 0.0
    selection_trials: 4
  start_from: null
  versions:
    python: 3.11.7
    gait_opt: 0.3.0
    numpy: 2.4.6
    scipy: 1.17.1
    mujoco: 4.2.0
    panda3d: 1.10.16
