format: 4
measured_for: x61eee49f2351-62f9b95fac88
parameters:
  top_speed: 0.5
  backing_speed: 0.168
  side_speed: 0.165
  turn_rate: 0.264
  acceleration: 0.247
  speed_gain: 0.15
  heading_gain: 0.5
  period: 2.74
  quickening: 0.523
  double_support: 0.0509
  width: 0.217
  lift: 0.124
  lift_delay: 0.73
  arrival: 1.11
  landing_height: 0.0178
  toe_lift: 0.05
  heel_off: 2.08
  crouch: 0.0667
  crouch_at_speed: 0.00791
  vault: 0.872
  lean: 0.0888
  lean_at_speed: -0.201
  arm_swing: 0.8
  frequency: 1.04
  mass_ahead: 0.0345
  mass_ahead_at_speed: -0.161
  place_rate_x: 6.0
  place_rate_y: 1.92
  speed_rate_x: 9.0
  speed_rate_y: 2.87
  spin_x: -0.25
  spin_y: 0.1
  landing_trust: 0.8
  ankle_gain_x: 0.662
  ankle_gain_y: 1.35
  sole_share: 1.2
  roll_through: 3.1
  press_inside: -0.144
  step_gain_x: 0.797
  step_gain_y: 0.988
  hurry_x: 0.247
  hurry_y: 3.0
  wait_y: 0.0
  hurry_over: 17.4
  fastest_clock: 3.2
  hip_gain_pitch: 1.09
  hip_gain_roll: 0.578
  hip_damping_pitch: 0.329
  hip_damping_roll: 0.292
  ankle_damping_pitch: 0.25
  ankle_damping_roll: 0.05
  levelling: 1.34
  weight_share: 1.12
  thrust_share: 0.698
  moment_share: 0.741
  lead_lifted: 0.0
  lead_standing: 0.199
  hip_stiffness: 1.09
  knee_stiffness: 0.929
  ankle_stiffness: 1.01
  servo_damping: 0.125
  bob: -0.0596
  press_cos: -0.709
  press_sin: -0.579
  push_off: 0.472
  heel_strike: 0.358
  twist: -0.0164
  hip_drop: -0.0274
  lift_in_haste: 1.3
  leak: 1.0
calibration:
  forward_m_s: [[-0.4859, -1.0], [-0.4275, -0.875], [-0.3627, -0.75], [-0.301, -0.625], [-0.2386, -0.5],
    [-0.1767, -0.375], [-0.1162, -0.25], [-0.0526, -0.125], [0.1968, 0.125], [0.3748, 0.25], [0.5589,
      0.375], [0.7615, 0.5], [0.9734, 0.625], [1.1731, 0.75], [1.3716, 0.875], [1.5696, 1.0]]
  left_m_s: [[-0.4768, -1.0], [-0.4207, -0.875], [-0.3582, -0.75], [-0.3053, -0.625], [-0.2508, -0.5],
    [-0.1929, -0.375], [-0.1269, -0.25], [-0.0667, -0.125], [0.0667, 0.125], [0.1269, 0.25], [0.1929,
      0.375], [0.2508, 0.5], [0.3053, 0.625], [0.3582, 0.75], [0.4207, 0.875], [0.4768, 1.0]]
  turn_rad_s: [[-0.9245, -1.0], [-0.8096, -0.875], [-0.6938, -0.75], [-0.5779, -0.625], [-0.4624, -0.5],
    [-0.3468, -0.375], [-0.2311, -0.25], [-0.1159, -0.125], [0.1159, 0.125], [0.2311, 0.25], [0.3468,
      0.375], [0.4624, 0.5], [0.5779, 0.625], [0.6938, 0.75], [0.8096, 0.875], [0.9245, 1.0]]
  sure: true
results: null
config:
  format: 4
  seed: 1
  simulator: mujoco
  gait: pendulum
  problem:
    formulation: corrected
    walk_s: 2.0
    sway_rise_s: 0.4
  bounds:
    top_speed: [0.1, 1.2]
    backing_speed: [0.05, 0.26]
    side_speed: [0.03, 0.19]
    turn_rate: [0.1, 0.4]
    acceleration: [0.2, 0.4]
    speed_gain: [0.15, 0.15]
    heading_gain: [0.5, 0.5]
    period: [2.6, 4.2]
    quickening: [-0.3, 0.55]
    double_support: [0.01, 0.2]
    width: [0.12, 0.38]
    lift: [0.05, 0.17]
    lift_delay: [0.73, 0.73]
    arrival: [0.95, 1.3]
    landing_height: [-0.01, 0.06]
    toe_lift: [0.05, 0.05]
    heel_off: [0.8, 4.0]
    crouch: [0.02, 0.11]
    crouch_at_speed: [-0.06, 0.1]
    vault: [0.4, 1.5]
    lean: [-0.1, 0.2]
    lean_at_speed: [-0.45, 0.05]
    arm_swing: [0.8, 0.8]
    frequency: [0.8, 1.3]
    mass_ahead: [-0.04, 0.08]
    mass_ahead_at_speed: [-0.28, 0.02]
    place_rate_x: [6.0, 6.0]
    place_rate_y: [0.2, 6.0]
    speed_rate_x: [9.0, 9.0]
    speed_rate_y: [0.2, 6.0]
    spin_x: [-0.25, -0.25]
    spin_y: [0.1, 0.1]
    landing_trust: [0.8, 0.8]
    ankle_gain_x: [0.0, 2.0]
    ankle_gain_y: [0.0, 2.4]
    sole_share: [1.2, 1.2]
    roll_through: [3.1, 3.1]
    press_inside: [-1.0, 1.2]
    step_gain_x: [0.66, 1.08]
    step_gain_y: [0.4, 1.8]
    hurry_x: [0.0, 0.8]
    hurry_y: [0.0, 9.0]
    wait_y: [0.0, 0.0]
    hurry_over: [0.0, 24.0]
    fastest_clock: [3.2, 3.2]
    hip_gain_pitch: [0.0, 2.6]
    hip_gain_roll: [0.0, 2.0]
    hip_damping_pitch: [0.0, 0.8]
    hip_damping_roll: [-0.1, 0.7]
    ankle_damping_pitch: [-0.1, 0.6]
    ankle_damping_roll: [0.05, 0.05]
    levelling: [0.9, 2.1]
    weight_share: [0.6, 1.5]
    thrust_share: [0.0, 1.8]
    moment_share: [0.3, 1.4]
    lead_lifted: [0.0, 0.0]
    lead_standing: [-0.4, 0.6]
    hip_stiffness: [0.5, 1.2]
    knee_stiffness: [0.5, 1.2]
    ankle_stiffness: [0.3, 1.2]
    servo_damping: [0.06, 0.14]
    bob: [-0.2, 0.01]
    press_cos: [-1.6, 0.2]
    press_sin: [-1.4, 0.3]
    push_off: [-0.2, 1.4]
    heel_strike: [0.0, 0.6]
    twist: [-0.2, 0.5]
    hip_drop: [-0.2, 0.05]
    lift_in_haste: [1.3, 1.3]
    leak: [1.0, 1.0]
  own_measures: []
  objective: null
  constraints:
    min_speed_m_s: null
    min_foot_lift_m: 0.032
    max_foot_slip: null
    max_drift_m: null
    max_peak_torque_nm: null
    max_peak_torque_ratio: null
    max_cost_of_transport: null
    min_sole_gap_m: null
  cpg:
    model: matsuoka
    rise_time: 0.28
    adaptation_time: 0.4977
    weight: 2.0
    adaptation: 2.5
  control:
    period_s: 0.01
    delay_s: [0.01, 0.02]
  physics:
    step_s: 0.005
    friction: 1.0
    torque: webots
    slope_deg: 0.0
    rough_m: 0.0
  robustness:
    worlds: 4
    friction: [0.6, 1.2]
    servo_gain: [9.0, 11.0]
    floor_hardness: [0.9, 0.98]
    slope_deg: null
    rough_m: null
    torso_mass_scale: [0.9, 1.1]
    torso_shift_m: 0.013
    zero_error_deg: 1.0
    parameter_noise: 0.0
    pushes: 3
    push_n: 110.0
    search_margin: 2.0
    search_hardness: null
    drift_cost: 0.0
  steering:
    forward_m_s: 3.2
    backward_m_s: 0.6
    sideways_m_s: 0.37
    turn_rad_s: 0.9
  search:
    algorithm: cma-es
    options: {}
    population: 32
    generations: 205
    walk_s: 1.5
    step_s: 0.01
    scout_walk_s: null
    scout_drift_cost: 0.0
    scout_fall_cost: 0.15
    finish_share: 0.0
    finish_step: 0.06
    least_step: 0.05
    trial_share: 1.0
    selection_trials: 2
  start_from: null
  versions: {}
  robot:
    name: humanoid
    torso:
      kg: 25.5
      centre: [0.0, 0.0, 0.0536527]
      inertia: [1.107517, 1.010866, 0.22024, 0.0, 0.0, 0.0]
    links:
    - {name: left_hip_yaw, parent: null, anchor: [0.0, 0.1, -0.2730924], axis: [0.0, 0.0, 1.0], motor: {
        lower: -0.8, upper: 0.8, speed: 100.0, rated_torque: 98.0, torque: 98.0, backlash: 0.0, servo: {
          kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true, no_load_speed: 0.0,
          back_emf: 0.0}}, mass: {kg: 0.75, centre: [0.0, 0.0, 0.0], inertia: [0.0003072005, 0.0003072005,
          0.0003072005, 0.0, 0.0, 0.0]}, role: left_hip_yaw, shells: [{colour: '#9aa1aa', centre: [0.0,
            0.0, 0.0], size: [60.0, 60.0, 60.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
      offset: 0.0}
    - {name: left_hip_roll, parent: left_hip_yaw, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0], motor: {
        lower: -0.5, upper: 0.9, speed: 100.0, rated_torque: 157.0, torque: 157.0, backlash: 0.0, servo: {
          kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true, no_load_speed: 0.0,
          back_emf: 0.0}}, mass: {kg: 0.75, centre: [0.0, 0.0, 0.0], inertia: [0.0003072005, 0.0003072005,
          0.0003072005, 0.0, 0.0, 0.0]}, role: left_hip_roll, shells: [{colour: '#9aa1aa', centre: [0.0,
            0.0, 0.0], size: [60.0, 60.0, 60.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
      offset: 0.0}
    - {name: left_hip_pitch, parent: left_hip_roll, anchor: [0.0, 0.0, 0.0], axis: [0.0, 1.0, 0.0], motor: {
        lower: -2.0, upper: 1.0, speed: 100.0, rated_torque: 157.0, torque: 157.0, backlash: 0.0, servo: {
          kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true, no_load_speed: 0.0,
          back_emf: 0.0}}, mass: {kg: 4.5, centre: [0.0, 0.0, -0.1686667], inertia: [0.06077931, 0.06077931,
          0.00445531, 0.0, 0.0, 0.0]}, role: left_hip_pitch, shells: [{colour: '#f7f8fa', centre: [0.0,
            0.0, -184.0], size: [60.0, 60.0, 244.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}],
      sign: 1, offset: 0.0}
    - {name: left_knee, parent: left_hip_pitch, anchor: [0.0, 0.0, -0.368], axis: [0.0, 1.0, 0.0], motor: {
        lower: 0.0, upper: 2.4, speed: 100.0, rated_torque: 235.0, torque: 235.0, backlash: 0.0, servo: {
          kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true, no_load_speed: 0.0,
          back_emf: 0.0}}, mass: {kg: 2.5, centre: [0.0, 0.0, -0.176], inertia: [0.01637268, 0.01637268,
          0.00156287, 0.0, 0.0, 0.0]}, role: left_knee, shells: [{colour: '#f7f8fa', centre: [0.0, 0.0,
            -184.0], size: [60.0, 60.0, 244.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
      offset: 0.0}
    - {name: left_ankle_pitch, parent: left_knee, anchor: [0.0, 0.0, -0.368], axis: [0.0, 1.0, 0.0], motor: {
        lower: -0.9, upper: 0.7, speed: 100.0, rated_torque: 98.0, torque: 98.0, backlash: 0.0, servo: {
          kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true, no_load_speed: 0.0,
          back_emf: 0.0}}, mass: {kg: 0.25, centre: [0.0, 0.0, 0.0], inertia: [0.0001024005, 0.0001024005,
          0.0001024005, 0.0, 0.0, 0.0]}, role: left_ankle_pitch, shells: [{colour: '#9aa1aa', centre: [
            0.0, 0.0, 0.0], size: [60.0, 60.0, 60.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}],
      sign: 1, offset: 0.0}
    - {name: left_ankle_roll, parent: left_ankle_pitch, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0],
      motor: {lower: -0.4, upper: 0.4, speed: 100.0, rated_torque: 47.0, torque: 47.0, backlash: 0.0,
        servo: {kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true,
          no_load_speed: 0.0, back_emf: 0.0}}, mass: {kg: 1.0, centre: [0.024, 0.0, -0.036], inertia: [
          0.000998405, 0.003706405, 0.003610405, 0.0, 0.000288, 0.0]}, role: left_ankle_roll, shells: [
        {colour: '#f0641e', centre: [32.0, 0.0, -32.0], size: [108.0, 40.0, 32.0], axis: z, ends: 0.45,
          section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: left_shoulder_pitch, parent: null, anchor: [0.0, 0.224, 0.2309076], axis: [0.0, 1.0, 0.0],
      motor: {lower: -2.5, upper: 1.2, speed: 100.0, rated_torque: 39.0, torque: 39.0, backlash: 0.0,
        servo: {kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true,
          no_load_speed: 0.0, back_emf: 0.0}}, mass: {kg: 2.5, centre: [0.0176, 0.02336, -0.24552], inertia: [
          0.04923398, 0.05056057, 0.0031878, -0.00038016, 0.00777145, 0.00294265]}, role: left_shoulder_pitch,
      shells: [{colour: '#f7f8fa', centre: [0.0, 16.0, -132.0], size: [60.0, 76.0, 192.0], axis: z, ends: 0.45,
          section: 0.55, taper: 0.0}, {colour: '#f7f8fa', centre: [13.7, 32.0, -352.7], size: [73.7, 60.0,
            148.7], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: right_hip_yaw, parent: null, anchor: [0.0, -0.1, -0.2730924], axis: [0.0, 0.0, 1.0], motor: {
        lower: -0.8, upper: 0.8, speed: 100.0, rated_torque: 98.0, torque: 98.0, backlash: 0.0, servo: {
          kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true, no_load_speed: 0.0,
          back_emf: 0.0}}, mass: {kg: 0.75, centre: [0.0, 0.0, 0.0], inertia: [0.0003072005, 0.0003072005,
          0.0003072005, 0.0, 0.0, 0.0]}, role: right_hip_yaw, shells: [{colour: '#9aa1aa', centre: [0.0,
            0.0, 0.0], size: [60.0, 60.0, 60.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
      offset: 0.0}
    - {name: right_hip_roll, parent: right_hip_yaw, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0], motor: {
        lower: -0.9, upper: 0.5, speed: 100.0, rated_torque: 157.0, torque: 157.0, backlash: 0.0, servo: {
          kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true, no_load_speed: 0.0,
          back_emf: 0.0}}, mass: {kg: 0.75, centre: [0.0, 0.0, 0.0], inertia: [0.0003072005, 0.0003072005,
          0.0003072005, 0.0, 0.0, 0.0]}, role: right_hip_roll, shells: [{colour: '#9aa1aa', centre: [
            0.0, 0.0, 0.0], size: [60.0, 60.0, 60.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}],
      sign: 1, offset: 0.0}
    - {name: right_hip_pitch, parent: right_hip_roll, anchor: [0.0, 0.0, 0.0], axis: [0.0, 1.0, 0.0],
      motor: {lower: -2.0, upper: 1.0, speed: 100.0, rated_torque: 157.0, torque: 157.0, backlash: 0.0,
        servo: {kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true,
          no_load_speed: 0.0, back_emf: 0.0}}, mass: {kg: 4.5, centre: [0.0, 0.0, -0.1686667], inertia: [
          0.06077931, 0.06077931, 0.00445531, 0.0, 0.0, 0.0]}, role: right_hip_pitch, shells: [{colour: '#f7f8fa',
          centre: [0.0, 0.0, -184.0], size: [60.0, 60.0, 244.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}],
      sign: 1, offset: 0.0}
    - {name: right_knee, parent: right_hip_pitch, anchor: [0.0, 0.0, -0.368], axis: [0.0, 1.0, 0.0], motor: {
        lower: 0.0, upper: 2.4, speed: 100.0, rated_torque: 235.0, torque: 235.0, backlash: 0.0, servo: {
          kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true, no_load_speed: 0.0,
          back_emf: 0.0}}, mass: {kg: 2.5, centre: [0.0, 0.0, -0.176], inertia: [0.01637268, 0.01637268,
          0.00156287, 0.0, 0.0, 0.0]}, role: right_knee, shells: [{colour: '#f7f8fa', centre: [0.0, 0.0,
            -184.0], size: [60.0, 60.0, 244.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
      offset: 0.0}
    - {name: right_ankle_pitch, parent: right_knee, anchor: [0.0, 0.0, -0.368], axis: [0.0, 1.0, 0.0],
      motor: {lower: -0.9, upper: 0.7, speed: 100.0, rated_torque: 98.0, torque: 98.0, backlash: 0.0,
        servo: {kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true,
          no_load_speed: 0.0, back_emf: 0.0}}, mass: {kg: 0.25, centre: [0.0, 0.0, 0.0], inertia: [0.0001024005,
          0.0001024005, 0.0001024005, 0.0, 0.0, 0.0]}, role: right_ankle_pitch, shells: [{colour: '#9aa1aa',
          centre: [0.0, 0.0, 0.0], size: [60.0, 60.0, 60.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}],
      sign: 1, offset: 0.0}
    - {name: right_ankle_roll, parent: right_ankle_pitch, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0],
      motor: {lower: -0.4, upper: 0.4, speed: 100.0, rated_torque: 47.0, torque: 47.0, backlash: 0.0,
        servo: {kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true,
          no_load_speed: 0.0, back_emf: 0.0}}, mass: {kg: 1.0, centre: [0.024, 0.0, -0.036], inertia: [
          0.000998405, 0.003706405, 0.003610405, 0.0, 0.000288, 0.0]}, role: right_ankle_roll, shells: [
        {colour: '#f0641e', centre: [32.0, 0.0, -32.0], size: [108.0, 40.0, 32.0], axis: z, ends: 0.45,
          section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: right_shoulder_pitch, parent: null, anchor: [0.0, -0.224, 0.2309076], axis: [0.0, 1.0, 0.0],
      motor: {lower: -2.5, upper: 1.2, speed: 100.0, rated_torque: 39.0, torque: 39.0, backlash: 0.0,
        servo: {kp: 1400.0, kv: 120.0, damping: 0.1962, armature: 0.032, friction: 0.0, assumed: true,
          no_load_speed: 0.0, back_emf: 0.0}}, mass: {kg: 2.5, centre: [0.0176, -0.02336, -0.24552], inertia: [
          0.04923398, 0.05056057, 0.0031878, 0.00038016, 0.00777145, -0.00294265]}, role: right_shoulder_pitch,
      shells: [{colour: '#f7f8fa', centre: [0.0, -16.0, -132.0], size: [60.0, 76.0, 192.0], axis: z, ends: 0.45,
          section: 0.55, taper: 0.0}, {colour: '#f7f8fa', centre: [13.7, -32.0, -352.7], size: [73.7,
            60.0, 148.7], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    soles:
    - {link: left_ankle_roll, centre: [0.032, 0.0, -0.048], size: [0.216, 0.08, 0.032]}
    - {link: right_ankle_roll, centre: [0.032, 0.0, -0.048], size: [0.216, 0.08, 0.032]}
    standing_height: 1.0730924
    fall_height: 0.5462
    shells:
    - {colour: '#f7f8fa', centre: [0.0, 0.0, -193.1], size: [80.0, 136.0, 98.0], axis: z, ends: 0.45,
      section: 0.55, taper: 0.0}
    - {colour: '#f7f8fa', centre: [0.0, 0.0, 110.2], size: [87.0, 284.0, 283.3], axis: z, ends: 0.45,
      section: 0.55, taper: 0.0}
    arm_droop: 1.4992
    held: [[waist_yaw, 0.0], [left_elbow, 0.0], [right_elbow, 0.0]]
    held_motors:
    - joint: waist_yaw
      torque: 118.0
      takes_torque: true
      gains: [1100.0, 47.0]
    - joint: left_elbow
      torque: 24.0
      takes_torque: true
      gains: [50.0, 3.2]
    - joint: right_elbow
      torque: 24.0
      takes_torque: true
      gains: [50.0, 3.2]
    contact: null
    bus: null
    imu_link: pelvis
    model:
      step_s: 0.002
      mjcf: eNrdWttyozgQfc9XqHi3rRsCqpL8SkqxscMEkBfwZrJfvy2EQcgCe25LvC8pqW21TvfpGyaPxemb2ipUqF2aPwVvp0KWKtsFzw8IPW5VcczytEKyPOTpU1DJXSbLAL2qU7krZF0/BSRd4aSTZGVaNZlshYQHqNvvK1UcUlU8BXuZ12mweX7QynfpXp7yRl8Eu28qKxskq0I2pwquwmvMaIB2EhCUB70niaD6LHx505/Vuw9V5btXtfvsVOm7UCkL0HKQWbNSxwbtc6WqANXZP1o3wogEqPk8wuaYyzIN0FaVZk9FzFnIw7CVyf0+K7Pm05Zvunv0ld09xzT/O6sDdFS1UY/XcWC+Bl/s/JDbH+M4QH+dZNPu1xGOCI7Qql/hABn/ijUAAa8feufCWRLHYRxpLTzEQrSrkCWcsDO43qPGqH2Vgo2Wd23PWmda13VOAoiglzDR3hMHLnqj+VV9t6EOquqsSV0WGlXVaqSIRgwn9MqxrDjNH7KY+JBZ3bx8yo+XPCvfR8eI6CmZIIWGhIQ+YvBAzdlaklzwQoSgCYNTXOA40qyEjDALaM+KgzVAFWQYSFYEAtP+ukNIywjn+m8kxj7xUkJGnHgJxhHV6jAfqQuZ8KijjjbL73m6b17qN3XKd2n1csya7ZvDwJpSDZxxbtHgIwLiOxLa4YSH9ExG6/8wpkR/gDkVlBDUy3pRb7gvbTBOGCU80V/HERzAzFraljlEeYwbKAOnILIGoPJ71hoAcBxdY6+bjEoYjgQL5q3G6ySJSawZwgLTKGSanTMzW3msT3lq2zy+1+UnzV+Vmxi6zuprqRjzcskM+JibTNBBPfACZYcDsGEF4RMxwUItMqseoo8UngBxbShizqgIubUcG+SjpbXJZqMN5xk2Lvlo3QsllbO+ynltBTbiCMddOSACt8xMseFwsRk6lHdvcVVlh7f5ZFrdnE2ra+nkyabVH04nn32/O59WVxJq9csZZazwpNTqnnPKsurek8rZucXwLTt65oS1Nm1+TDiDgXzxZgUzLfViNTkH2HAGp8MI2Y6Rcw1XH6pUnhsj5tvq7wE+BV2jsLGHcDw5Bwxpb5/vTVqJVenm0+YcLDEMv7eNa9xbwTjM81SY7hpF7ezWra43nh6wlSfoh3KEt+Mcje3ZWlcNTPlE/DPNnKvU9eR7mabu9AtqmYgdr076Vc+WtziVep1KQkHNyEIEi4x7zcqF7nOrRt97FCO65rMu9XcDQmhwaZLXpXQdenS6PpXle556x9op115LQepNQYKpKdXO6hKiz3cWSjsXdYeOrnhx0mZ/eZnuZ7Qr8ZgJq59hFpveZRY6kAQ8uZqQ0qvZbpaICFNTkJjgJDKNjcFJr2OmXeNWKe1hPlOl/DFGzIMTN4E9dDfd88zw5HsWw57ctbU7D70aNaqVDtSfvbf/TQM7v2XA/lCp0xEKijcSnLY6Lb2U/WxLNnOHtyevFmnKI0A3d+Xh1KJteQzDrQXhjX150HIvjdlB/IU6s0F2t615gP+lerOB9eWb8wXMX+vOtrr7b8+uNXfSn1vY/+sGPawfN9Y7Fr2X2wZCR1X9GxeIBwgy3+NsS7Ur3DZVnmdF1qS781shtFfVNnWFcJEres1kbbzW+gskwEl5rArrVcYUIhNfLiQjXQpTVxBcUJ14CVSmzNuAjGQJLKOiaUMafbAcssuIsuVL4HJ/V7WxuZ/9x/icmbpD5kgXwzSi0hUvhmrM4oV8EVyjAmGLFkHjKxGeTxbE5omsBauE//XLCN3CdcJ6Md7BsiRL1NTufYhdSjvRItyN4YxkfxbP42aY/B435l+Hnh/+BbXXJ/k=
# best gait of a run from gait-opt, digest 44fc499f4cf82aa5
