format: 1
parameters:
  k1: 0.07238811392734983
  k2: 0.1180512578660856
  k3: 0.4021473054370184
  k4: 0.08120042131851059
  k5: 0.5758813231054526
  k6: 0.03159858342924537
  k7: 0.2012142376298163
  k8: 0.08115934090204797
  k9: 0.30105308943916503
  k10: 1.3892503547580641
  k11: 0.9780013136272638
  k12: 0.9908278330462319
results:
  distance_m: 0.012266403805369962
  finished: false
  stages:
  - algorithm: corco
    generations: 4
    episodes: 80
    score: 0.004408849516815431
    distance_m: 0.011364473061237015
  - algorithm: cma-es
    generations: 2
    episodes: 41
    score: 0.005483923445111328
    distance_m: 0.012266403805369962
  trials: null
config:
  format: 1
  seed: 1
  simulator: mujoco
  problem:
    formulation: corrected
    walk_s: 1.0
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
  physics:
    step_s: 0.01
    friction: 1.0
  robustness:
    worlds: 3
    friction: [0.7, 1.6]
    servo_gain: [9.0, 11.0]
    stiff_motor_share: 0.5
    torso_mass_scale: [0.9, 1.1]
    torso_shift_m: 0.005
    parameter_noise: 0.01
    pushes: 2
    push_n: 3.0
    search_margin: 2.0
    drift_cost: 2.0
  search:
    algorithm: corco
    population: 8
    generations: 8
    finish_share: 0.5
    finish_step: 0.06
    selection_trials: 4
  start_from: null
  versions:
    python: 3.11.7
    gait_opt: 0.1.0
    numpy: 2.4.6
    scipy: 1.17.1
    mujoco: 4.2.0
    cma: 4.6.0
    panda3d: 1.10.16
