format: 1
parameters:
  k1: 0.07291705928285219
  k2: 0.13385158165989194
  k3: 0.4399201295919595
  k4: 0.09610230323487837
  k5: 0.5754111388969264
  k6: 0.04555847230737555
  k7: 0.19034554385848412
  k8: 0.08931111360315175
  k9: 0.3105846005161328
  k10: 1.3814946888501636
  k11: 0.965726249634342
  k12: 0.9767803171157274
results:
  distance_m: 0.017623309246784083
  finished: true
  stages:
  - algorithm: corco
    generations: 4
    episodes: 80
    score: 0.004408849516815431
    distance_m: 0.011364473061237015
  - algorithm: cma-es
    generations: 4
    episodes: 80
    score: 0.013078473588306131
    distance_m: 0.014348368538262626
  trials:
    distances_m: [0.016, 0.027, 0.015]
    sideways_m: [-0.001, 0.002, -0.003]
    fell: [false, false, false]
    blow_ups: 0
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
